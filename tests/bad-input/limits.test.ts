// Each case is just past a limit of docs/limits.md, at its default. LIMITS=all adds the slow ones, and prints figures.
import { once } from 'node:events';
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { settingDefinitions } from '#core/settings/definitions.ts';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { writeZip } from '../../extensions/hub/features/compliance/bundles/zip/writer.ts';
import { startBridge } from '../hub/api/automation/bridge.ts';
import { startDesktop } from '../support/desktop.ts';
import { makeDocx } from '../support/documents.ts';
import { bin, createInstance } from '../support/instance.ts';
import { makeOdf, makeXlsx, zipOf } from '../support/office-files.ts';
import { picture, writePdf } from '../support/pdf.ts';
import { defer, eventually, failureOf, scopedSuite, start } from '../support/scope.ts';
import { underCap } from './capped.ts';

const test = scopedSuite('just past each limit');
const slow = process.env.LIMITS === 'all' ? test : () => {};
const mebibyte = 2 ** 20;
const filler = (length) => 'word '.repeat(length / 5 + 1).slice(0, length);

function sparse({ file }, name, size, opening = '') {
  const path = file(name, opening);
  truncateSync(path, size);
  return path;
}

async function site(answer) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/0`;
}

const page = ({ file }, markup) => ['extract', file('a.html', `<html>${markup}`)];
const document =
  (name, make) =>
  ({ file }) => [['extract', file(name, make())]];

/** Changes the unpacked size that a ZIP of one file declares, in its header and in its directory. */
function declaring(zip, size) {
  for (const at of [22, zip.lastIndexOf('PK\x01\x02') + 24]) zip.writeUInt32LE(size, at);
  return zip;
}

const blank = (width, height) => ({ width, height, pixels: new Uint8Array(width * height) });

for (const [run, title, reason, command] of [
  [test, 'piped input', /larger than 64 MiB/, () => [['save', '-'], filler(64 * mebibyte + 1)]],
  [
    test,
    'an imported text',
    /line 1: .*64 MiB/,
    ({ file }) => [['import', file('a', `{"text":"${filler(64 * mebibyte + 1)}"}`)]],
  ],
  [
    slow,
    'an endless imported line',
    /line 1: .*64 MiB/,
    (at) => [['import', sparse(at, 'a', 600 * mebibyte, '{"text":"')]],
  ],
  [
    test,
    'a settings file',
    /larger than 1 MiB/,
    (at) => sparse(at, 'home/Config/hub/hub-config.json', mebibyte + 1) && [['config', 'list']],
  ],
  [test, 'a document', /larger than 50 MiB/, (at) => [['extract', sparse(at, 'a.pdf', 50 * mebibyte + 1)]]],
  [
    test,
    'a picture',
    /10001 by 10000/,
    async ({ file }) => [
      [
        'ocr',
        file(
          'a.png',
          await sharp({ create: { width: 10_001, height: 10_000, channels: 3, background: 'white' } })
            .png({ compressionLevel: 1 })
            .toBuffer(),
        ),
      ],
    ],
  ],
  [
    test,
    'a picture in a PDF',
    /10001 by 10000/,
    ({ file }) => [
      [
        'ocr',
        file('a.pdf', writePdf([{ content: picture(0, 0, 612, 792), picture: blank(10_001, 10_000) }])),
      ],
    ],
  ],
  [test, 'HTML', /larger than 32 MiB/, (at) => [page(at, filler(32 * mebibyte - 5))]],
  [
    test,
    'a packed DOCX',
    /larger than 32 MiB/,
    ({ file }) => [['extract', file('a.docx', makeDocx({ document: ' '.repeat(32 * mebibyte) }))]],
  ],
  [
    test,
    'XML elements',
    /1\.5 million elements/,
    document('a.docx', () => makeDocx({ document: '<w:p/>'.repeat(1_500_000) })),
  ],
  [
    test,
    'XML nesting',
    /nested too deeply/,
    document('a.odt', () => makeOdf(`${'<a>'.repeat(499)}${'</a>'.repeat(499)}`)),
  ],
  [
    test,
    "a sheet's streamed markup",
    /larger than 32 MiB/,
    document('a.xlsx', () => makeXlsx(' '.repeat(32 * mebibyte + 1), { level: 1 })),
  ],
  [
    test,
    'the parts of a package',
    /20,000 parts/,
    document('a.docx', () =>
      zipOf(Object.fromEntries(Array.from({ length: 20_001 }, (_, at) => [at, ''])), 0),
    ),
  ],
  [
    test,
    'an unpacked package',
    /unpacks to more than 1 GiB/,
    document('a.ods', () => declaring(makeOdf(''), 1024 * mebibyte + 1)),
  ],
  [
    test,
    'a part that is larger than it declares',
    /damaged/,
    document('a.ods', () => declaring(makeOdf(' '.repeat(mebibyte)), 1000)),
  ],
  [
    test,
    'repeated cells',
    /5 million cells/,
    document('a.ods', () =>
      makeOdf(
        '<spreadsheet><table><table-row number-rows-repeated="5001"><table-cell number-columns-repeated="1000"><p>a</p></table-cell></table-row></table></spreadsheet>',
      ),
    ),
  ],
  [
    test,
    'a repeated string',
    /100 million characters/,
    document('a.xlsx', () =>
      makeXlsx('<row><c t="s"><v>0</v></c></row>'.repeat(101), {
        strings: `<si><t>${filler(1_000_000)}</t></si>`,
      }),
    ),
  ],
  [test, 'RTF groups', /too many parts/, document('a.rtf', () => `{\\rtf1${'{}'.repeat(750_001)}}`)],
  [test, 'RTF nesting', /nested too deeply/, document('a.rtf', () => `{\\rtf1${'{'.repeat(500)}`)],
  [
    test,
    'the parts of a mail',
    /1,000 parts/,
    document('a.eml', () => `Content-Type: multipart/mixed; boundary=b\n\n${'--b\n\na\n'.repeat(1001)}`),
  ],
  [test, 'nesting', /nested too deeply/, (at) => [page(at, '<div>'.repeat(20_000))]],
  [test, 'a table', /5 million cells/, (at) => [page(at, `<table>${'<tr><td colspan=1000>a'.repeat(5001)}`)]],
  [
    slow,
    'a run',
    /at most 250 files/,
    ({ file }) => [['extract', ...Array.from({ length: 251 }, (_, index) => file(`${index}.html`, '<p>a'))]],
  ],
  [
    test,
    'a language',
    /at most 256 MiB/,
    (at) => [['ocr-language', 'add', sparse(at, 'deu.traineddata', 256 * mebibyte + 1)]],
  ],
  [
    slow,
    'a packed language',
    /256 MiB/,
    ({ file }) => [
      ['ocr-language', 'add', file('deu.traineddata.gz', gzipSync(Buffer.alloc(256 * mebibyte + 1)))],
    ],
  ],
  [
    test,
    'a password file',
    /at most 64 KiB/,
    (at) => [['bundle', '--password-file', sparse(at, 'a', 65_537)]],
  ],
  [
    test,
    'a packed page',
    /16 MiB/,
    async () => [
      [
        'article',
        await site((_, response) =>
          response
            .writeHead(200, { 'Content-Type': 'text/html', 'Content-Encoding': 'gzip' })
            .end(gzipSync(filler(16 * mebibyte + 1))),
        ),
      ],
    ],
  ],
  [
    test,
    'redirects',
    /redirect/,
    async () => [
      [
        'article',
        await site(({ url }, response) =>
          url === '/11'
            ? response.end('<p>Here')
            : response.writeHead(302, { Location: `/${Number(url.slice(1)) + 1}` }).end(),
        ),
      ],
    ],
  ],
  [slow, 'a silent site', /in time|too long|did not answer/, async () => [['article', await site(() => {})]]],
  [
    slow,
    'the runtime',
    /larger than 100 MiB/,
    async () => [
      [
        '--set',
        `window.runtimeUrl=${await site((_, response) => response.end(Buffer.alloc(100 * mebibyte + 1)))}`,
        'doctor',
        '--download-runtime',
      ],
    ],
  ],
]) {
  run(title, async () => {
    const instance = createInstance();
    const [args, input] = await command(instance);
    const child = start(process.execPath, [bin, ...args], { env: instance.env, stdio: 'pipe' });
    child.stdin.on('error', () => {}).end(input);
    const [status] = await underCap(child, title, () => once(child, 'close'));
    assert.match(child.output, reason);
    assert.is(status, 1);
  });
}

test('messages, bodies and parameters', async () => {
  const { instance, hub, send } = await startBridge();
  const refuses = async (title, reason, task) =>
    assert.match(await underCap(hub.supervisor, title, task), reason, `${title}: ${reason}`);

  const socket = connect(instance.paths.socket);
  defer(() => socket.destroy());
  const reply = async (text) => {
    socket.write(text);
    return String((await once(socket, 'data'))[0]);
  };
  await refuses('a message', /larger than 1 MiB/, () => reply(' '.repeat(mebibyte + 1)));
  // The rest of that line is dropped as it comes, and the next one is answered.
  const status = '\n{"v": 1, "type": "call", "id": "1", "method": "hub.status"}\n';
  await refuses('an endless message', /"result"/, () => reply(' '.repeat(100 * mebibyte) + status));
  await refuses(
    'a body',
    /larger than 8 MiB/,
    async () => (await send('POST /clipboard', filler(8 * mebibyte + 1))).body.error.message,
  );

  const { sessionId } = await hub.call('chat.create', {});
  const text = { type: 'text', content: 'a' };
  for (const [method, params, reason] of [
    ['entry.search', { query: filler(1001) }, /query.*1000/],
    ['entry.search', { query: '', limit: 100_001 }, /limit.*100000/],
    ['save.clipboard', { title: filler(1001) }, /title.*1000/],
    ['save.clipboard', { url: filler(32_769) }, /url.*32768/],
    ['save.file', { path: filler(4097) }, /path.*4096/],
    ['space.create', { name: filler(101) }, /name.*100/],
    ['clipboard.add', { fragments: Array(1001).fill(text) }, /fragments.*1000/],
    ['clipboard.add', { fragments: [{ ...text, content: filler(mebibyte) }] }, /larger than 1 MiB/],
    ['chat.ask', { sessionId, question: filler(32_001) }, /question.*32000/],
    ['chat.setTitle', { sessionId, title: filler(201) }, /title.*200/],
    ['chat.attach', { sessionId, ids: Array(21).fill('a') }, /ids.*20/],
    ['config.set', { key: 'chat.instructions', value: filler(2001) }, /2000/],
    ['config.set', { key: 'clipboard.maxBytes', value: 256 * mebibyte + 1 }, /268435456/],
    ['support.bundle', { password: 'x'.repeat(129) }, /128/],
    ['retention.addPolicy', { name: 'a', days: 36_501 }, /36500/],
    ['retention.placeHold', { name: 'a', reason: filler(1001) }, /reason.*1000/],
    ['retention.placeHold', { name: 'a', entries: Array(1001).fill('a') }, /entries.*1000/],
    ['retention.placeHold', { name: filler(201) }, /name.*200/],
  ])
    await refuses(method, reason, async () => (await failureOf(hub.call(method, params))).message);
});

for (const [run, title, limit, reason, add] of [
  [
    test,
    'a collection',
    200,
    /200 copies/,
    (call, index) =>
      call('clipboard.add', { fragments: [{ type: 'text', content: `copy ${index}` }] }).then(() =>
        call('collection.add', {}),
      ),
  ],
  [
    slow,
    'profiles',
    100,
    /100 profiles/,
    (call, index) => call('provider.save', { vendor: 'ollama', name: `p${index}` }),
  ],
  [
    slow,
    'policies',
    200,
    /200 policies/,
    (call, index) => call('retention.addPolicy', { name: `p${index}`, days: 1 }),
  ],
  [slow, 'holds', 200, /as many holds/, (call, index) => call('retention.placeHold', { name: `h${index}` })],
  [
    slow,
    'sessions',
    500,
    /500 chat sessions/,
    async (call) =>
      call('chat.setTitle', {
        sessionId: (await call('chat.create', { quiet: true })).sessionId,
        title: 'Kept',
      }),
  ],
]) {
  run(title, async () => {
    const { call, supervisor } = await createInstance().serve();
    for (let index = 0; index < limit; index++) await add(call, index);
    assert.match((await underCap(supervisor, title, () => failureOf(add(call, limit)))).message, reason);
  });
}

slow('a copy', async () => {
  const desktop = await startDesktop({ windowManager: false });
  const hub = await createInstance(desktop.env).serve();
  await underCap(hub.supervisor, 'a copy', async () => {
    await desktop.copy(filler(64 * mebibyte + 1));
    await eventually(() => hub.notices().some(({ message }) => message.includes('larger than 64 MiB')));
  });
});

slow("a chat's document", async () => {
  const instance = createInstance();
  const hub = await instance.serve();
  const path = instance.file('a.txt', filler(5_000_001));
  const { message } = await underCap(hub.supervisor, "a chat's document", () =>
    failureOf(hub.call('chat.sendDocument', { path })),
  );
  assert.match(message, '5 million characters');
});

slow('copied markup', async () => {
  const { hub, send } = await startBridge({ SMRTHUB_BRIDGE_MAX_BODY_BYTES: String(64 * mebibyte) });
  const { files } = await underCap(hub.supervisor, 'copied markup', async () => {
    await send('POST /clipboard', { text: 'Only this', html: `<p>${filler(32 * mebibyte - 2)}` });
    return hub.call('save.clipboard', { format: 'markdown' });
  });
  assert.match(readFileSync(files[0], 'utf8'), /Only this\s*$/);
});

test('a bundle', async () => {
  const target = join(createInstance().work, 'bundle.zip');
  for (const entries of [
    Array(65_535).fill({ bytes: 1, packedBytes: 1 }),
    [{ bytes: 2 ** 32, packedBytes: 1 }],
    Array(2).fill({ bytes: 2 ** 31, packedBytes: 2 ** 31 }),
  ])
    assert.match((await failureOf(writeZip(target, entries))).message, '4 GiB or 65,534 files');
  assert.not.ok(existsSync(target));
});

test('docs/limits.md names every setting that is a limit', () => {
  const manual = readFileSync(join(packageRoot, 'docs/limits.md'), 'utf8');
  const limits = Object.keys(settingDefinitions('linux')).filter((key) => /\.(?:max|timeout)/.test(key));
  assert.equal(
    limits.filter((key) => !manual.includes(`\`${key}\``)),
    [],
  );
});

test.run();
