import { createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { run, scopedSuite } from '../../../support/scope.ts';
import { desktopContract } from './contract.ts';

const test = scopedSuite('macOS');

/** Another app, in JavaScript for Automation. It gets `given`, and prints what it returns. */
async function automate(given, body) {
  const script = `ObjC.import('AppKit'); const board = $.NSPasteboard.generalPasteboard; const given = ${JSON.stringify(given)}; JSON.stringify((() => { ${body} })() ?? null)`;
  const { stdout, stderr, status } = await run('osascript', ['-l', 'JavaScript'], { input: script });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

function copy({ text, html, url, png, files, secret }) {
  const types = {
    'org.nspasteboard.ConcealedType': secret && '1',
    'org.nspasteboard.source': 'org.example.scripted',
    'public.utf8-plain-text': text,
    'public.html': html,
    'org.chromium.source-url': url,
    'public.png': png,
  };
  const formats = Object.entries(types).flatMap(([type, value]) =>
    value ? [[type, Buffer.from(value).toString('base64')]] : [],
  );
  return automate(
    { formats, files },
    `const item = $.NSPasteboardItem.alloc.init;
    for (const [type, base64] of given.formats) item.setDataForType($.NSData.alloc.initWithBase64EncodedStringOptions(base64, 0), type);
    board.clearContents;
    board.writeObjects($(given.files ? given.files.map((path) => $.NSURL.fileURLWithPath(path)) : [item]));`,
  );
}

async function paste(kind) {
  if (kind === 'files')
    return automate(
      null,
      `return board.pasteboardItems.js.map((item) => $.NSURL.URLWithString(item.stringForType('public.file-url')).path.js.normalize());`,
    );
  const type = { text: 'public.utf8-plain-text', html: 'public.html', png: 'public.png' }[kind];
  const bytes = Buffer.from(
    await automate(type, 'return board.dataForType(given).base64EncodedStringWithOptions(0).js;'),
    'base64',
  );
  return kind === 'png' ? bytes : String(bytes);
}

need('macos');
const instance = createInstance();
desktopContract(test, {
  instance,
  hub: await instance.serve(),
  app: 'org.example.scripted',
  hasTitles: false,
  copy,
  paste,
});

test.run();
