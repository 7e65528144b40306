// The formats of Windows, macOS and Wayland, above their native code.
import fc from 'fast-check';
import sharp from 'sharp';
import * as assert from 'uvu/assert';
import { readOffer } from '#core/clips/offer.ts';
import { reasonToWithhold } from '#core/clips/privacy.ts';
import { describeSource } from '#core/clips/source.ts';
import { parseBinding } from '#core/settings/binding.ts';
import { defaultHotkeys } from '#core/settings/hotkeys.ts';
import { macosCodec } from '../../../../extensions/hub/platform/desktop/macos/codec.ts';
import { chooseOrigin, parseAppName } from '../../../../extensions/hub/platform/desktop/macos/front-app.ts';
import {
  hotkeyCodes as macosCodes,
  pasteKeyCode,
} from '../../../../extensions/hub/platform/desktop/macos/keys.ts';
import {
  createDecoder,
  encodeMessage,
  stringAt,
} from '../../../../extensions/hub/platform/desktop/wayland/protocol/wire.ts';
import {
  bitmapOfPixels,
  pictureOfBitmap,
} from '../../../../extensions/hub/platform/desktop/windows/formats/bitmap.ts';
import { windowsCodec } from '../../../../extensions/hub/platform/desktop/windows/formats/codec.ts';
import {
  fileDrop,
  parseFileDrop,
} from '../../../../extensions/hub/platform/desktop/windows/formats/file-drop.ts';
import {
  htmlFormat,
  parseHtmlFormat,
} from '../../../../extensions/hub/platform/desktop/windows/formats/html.ts';
import { hotkeyCodes as windowsCodes } from '../../../../extensions/hub/platform/desktop/windows/formats/keys.ts';
import { makePng } from '../../../support/pictures.ts';
import { scopedSuite } from '../../../support/scope.ts';
import { pixelsOf } from './contract.ts';

const test = scopedSuite('platform formats');
const seeded = { seed: 6, numRuns: 300 };
const anyText = fc.string({ unit: 'binary' }).map((text) => text.replaceAll('\0', ''));
const anyBytes = fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.from(bytes));
const windows = windowsCodec(async () => []);
const wide = (text) => Buffer.from(`${text}\0`, 'utf16le');
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

async function copied(
  codec,
  formats,
  origin = { appNames: ['Notes', 'com.apple.Notes'], windowTitle: 'A note' },
) {
  const asked = [];
  const offer = await codec.offerOf({ formats: Object.keys(formats), origin }, async (name) => {
    if (name in formats) asked.push(name);
    return formats[name] === undefined ? undefined : Buffer.from(formats[name]);
  });
  return {
    offer,
    asked,
    content: offer.concealed ? undefined : await readOffer(offer, 1e6, async (html) => html),
  };
}

test("HTML Format's offsets count bytes, and any markup comes back", () => {
  fc.assert(
    fc.property(anyText, (html) => {
      const bytes = htmlFormat(html);
      const at = (name) => Number(new RegExp(`${name}:(\\d+)`).exec(bytes)[1]);
      assert.is(bytes.toString('utf8', at('StartFragment'), at('EndFragment')), html);
      assert.match(bytes.toString('utf8', at('StartHTML'), at('EndHTML')), /^<html>.*<\/html>$/s);
      assert.is(parseHtmlFormat(bytes).html, html);
    }),
    seeded,
  );
});

test('offsets that count characters, no marks, padding and a fragment inside its table are all read', () => {
  const header = (from, to) =>
    `Version:1.0\nStartHTML:-1\nEndHTML:-1\nStartFragment:${from}\nEndFragment:${to}\nSourceURL:https://example.org/é\n`;
  const parse = (text) => parseHtmlFormat(Buffer.from(text));
  assert.equal(parse(`${header(120, 123)}<body><!--StartFragment-->ééé<!--EndFragment--></body>\0junk`), {
    html: 'ééé',
    url: 'https://example.org/é',
  });
  const start = Buffer.byteLength(header(100, 100));
  assert.is(parse(`${header(start + 3, start + 5)}<p>é</p>`).html, 'é');
  assert.match(
    parse(`${header(0, 0)}<table><!--StartFragment--><tr><td>1<!--EndFragment--></table>`).html,
    /^<table>/,
  );
});

test('any paths come back from CF_HDROP, and an old narrow list is read', () => {
  fc.assert(
    fc.property(fc.array(anyText.filter(Boolean), { minLength: 1 }), (paths) =>
      assert.equal(parseFileDrop(fileDrop(paths)), paths),
    ),
    seeded,
  );
  assert.equal(parseFileDrop(Buffer.concat([words(20, 0, 0, 0, 0), Buffer.from('C:\\a\0C:\\b\0\0junk')])), [
    'C:\\a',
    'C:\\b',
  ]);
});

test('drives and shares stay Windows paths', async () => {
  const paths = ['C:\\Users\\Zoë\\100% a#b.txt', '\\\\server\\share\\plan.docx'];
  assert.equal((await copied(windows, { CF_HDROP: fileDrop(paths) })).content, { type: 'files', paths });
  assert.is(
    describeSource({ appNames: [], url: 'file:///C:/My%20Books/a.xlsx' }).path,
    'C:\\My Books\\a.xlsx',
  );
});

test('any pixels come back from a bitmap', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: 1, max: 9 }),
      fc.uint8Array({ minLength: 324, maxLength: 324 }),
      async (width, height, bytes) => {
        const rgba = Buffer.from(bytes.subarray(0, width * height * 4)).fill(1, 3, 4);
        const picture = await pictureOfBitmap(bitmapOfPixels(rgba, width, height));
        assert.equal(await pixelsOf(picture.bytes), { width, height, data: rgba.toString('hex') });
      },
    ),
    { ...seeded, numRuns: 40 },
  ));

test('padded rows, top-down rows, masks and an empty alpha are read; a palette stays a BMP', async () => {
  const header = (height, bits, compression = 0) =>
    words(40, 1, height, 1 | (bits << 16), compression, 0, 0, 0, 0, 0);
  const pixels = async (...parts) =>
    (
      await sharp((await pictureOfBitmap(Buffer.concat(parts))).bytes)
        .raw()
        .toBuffer()
    ).toString('hex');
  const rows = Buffer.from('0102030004050600', 'hex');
  assert.is(await pixels(header(2, 24), rows), '060504030201');
  assert.is(await pixels(header(-2, 24), rows), '030201060504');
  assert.is(await pixels(header(2, 32, 3), words(0xff0000, 0xff00, 0xff), rows), '060504030201');
  const { mediaType, bytes } = await pictureOfBitmap(Buffer.concat([header(2, 1), words(0, 0xffffff), rows]));
  assert.equal([mediaType, bytes.toString('latin1', 0, 2), bytes.readUInt32LE(10)], ['image/bmp', 'BM', 62]);
  assert.is(await pictureOfBitmap(Buffer.concat([header(100_000, 24), rows])), undefined);
});

test('no bytes make a parser fail', () =>
  fc.assert(
    fc.asyncProperty(
      anyBytes,
      fc.constantFrom(40, 56, 124),
      fc.constantFrom(1, 8, 24, 32),
      fc.nat(3),
      async (bytes, size, bits, compression) => {
        assert.type(parseHtmlFormat(bytes).html, 'string');
        assert.ok(parseFileDrop(bytes).every(Boolean));
        const picture = await pictureOfBitmap(
          Buffer.concat([words(size, 2, 2, 1 | (bits << 16), compression, 0, 0, 0, 0), bytes]),
        );
        assert.ok(picture === undefined || picture.bytes.length > 0);
      },
    ),
    seeded,
  ));

test("on Windows, each browser's address is found, and Excel's bitmap is not asked for", async () => {
  const text = { CF_UNICODETEXT: wide('a\tb') };
  for (const label of [
    { 'Chromium internal source URL': 'https://a.example/' },
    { 'text/x-moz-url-priv': wide('https://a.example/') },
  ])
    assert.is((await copied(windows, { ...text, ...label })).offer.origin.url, 'https://a.example/');
  const { content, asked } = await copied(windows, {
    ...text,
    'HTML Format': htmlFormat('<table><td>a<td>b</table>'),
    CF_DIB: 'costly',
  });
  assert.equal([content.type, asked.includes('CF_DIB')], ['table', false]);
  assert.equal((await windows.formatsOf({ type: 'text', text: 'a\nb\r\nc' }))[0].bytes, wide('a\r\nb\r\nc'));
});

test('on macOS, no concealed copy is read at all', async () => {
  for (const type of [
    'org.nspasteboard.ConcealedType',
    'org.nspasteboard.TransientType',
    'org.nspasteboard.AutoGeneratedType',
    'com.agilebits.onepassword',
    'net.antelle.keeweb',
    'de.petermaurer.TransientPasteboardType',
    'com.typeit4me.clipping',
    'Pasteboard generator type',
  ]) {
    const { offer, asked } = await copied(macosCodec, {
      [type]: '',
      'public.utf8-plain-text': 'secret',
      'org.chromium.source-url': 'https://a.example/',
    });
    assert.equal([offer.concealed, asked], [true, []], type);
  }
});

test('on macOS, paste presses the key that types V, or the US one where none does', () => {
  const layout = (keys) => Array.from({ length: 128 }, (_, code) => keys[code] ?? '');
  const [usV, usPeriod] = [9, 47];
  assert.is(pasteKeyCode(layout({ [usV]: 'k', [usPeriod]: 'v' })), usPeriod);
  assert.is(pasteKeyCode(layout({ [usV]: 'м' })), usV);
});

test('on Windows, no default hotkey is an AltGr combination', () => {
  for (const keys of Object.values(defaultHotkeys('win32'))) {
    const { modifiers } = parseBinding(keys);
    assert.not.ok(modifiers.includes('Ctrl') && modifiers.includes('Alt'), keys);
  }
});

test('on macOS, every kind of clip comes back, and PNG is preferred to TIFF', async () => {
  const picture = { mediaType: 'image/png', bytes: makePng() };
  for (const content of [
    { type: 'text', text: 'naïve 🙂' },
    { type: 'text', text: 'b', html: '<b>b</b>' },
    { type: 'picture', picture },
  ]) {
    const formats = Object.fromEntries(macosCodec.formatsOf(content).map(({ name, bytes }) => [name, bytes]));
    assert.equal((await copied(macosCodec, { ...formats, 'public.tiff': 'II*\0' })).content, content);
  }
  const paths = ['/Users/zoë/a b.txt', '/Users/zoë/folder'];
  const items = macosCodec
    .formatsOf({ type: 'files', paths })
    .filter(({ name }) => name === 'public.file-url');
  assert.equal(
    items.map(({ item }) => item),
    [0, 1],
  );
  const finder = {
    'public.file-url': `${items.map(({ bytes }) => bytes).join('\n')}/`,
    'public.utf8-plain-text': 'a b.txt',
  };
  assert.equal((await copied(macosCodec, finder)).content, { type: 'files', paths });
  assert.match(
    String(macosCodec.formatsOf({ type: 'text', text: 'é', html: 'é' })[0].bytes),
    'charset=utf-8',
  );
});

test('on macOS, an app that names itself outranks the front one, and is excluded by its bundle id', async () => {
  const text = { 'public.utf8-plain-text': 'x' };
  const { offer } = await copied(macosCodec, {
    ...text,
    'org.nspasteboard.source': 'org.keepassxc.keepassxc',
  });
  assert.equal([offer.origin.appNames[0], offer.origin.windowTitle], ['org.keepassxc.keepassxc', undefined]);
  assert.is(
    reasonToWithhold(offer, { excludedApps: ['KeePassXC'], matchesPattern: () => false }),
    'excluded-app',
  );
  const page = await copied(macosCodec, { ...text, 'org.chromium.source-url': 'https://a.example/p' });
  assert.equal(describeSource(page.offer.origin), {
    type: 'web',
    name: 'A note',
    path: 'https://a.example/p',
    app: 'Notes',
  });
});

test('on macOS, an app in front with no window of its own is the source', () => {
  const answers = [
    '"LSDisplayName"="1Password"',
    '"1Password" ASN:0x0-0x5f05f: (in front)',
    '"LSDisplayName"=[ NULL ]',
  ];
  assert.equal(answers.map(parseAppName), ['1Password', '1Password', undefined]);
  const window = { appNames: ['Notes'], windowTitle: 'A note' };
  assert.equal(
    [chooseOrigin('1Password', window), chooseOrigin('Notes', window)],
    [{ appNames: ['1Password'] }, window],
  );
});

test("keys have the codes of each system's headers", () => {
  const codes = (of, ...bindings) => bindings.map((text) => of(parseBinding(text)));
  assert.equal(codes(windowsCodes, 'Ctrl+Shift+S', 'Super+Alt+F12', 'Ctrl+/'), [
    [0x4006, 0x53],
    [0x4009, 0x7b],
    [0x4002, 0xbf],
  ]);
  assert.equal(
    codes(
      macosCodes,
      'Ctrl+Shift+S',
      'Cmd+Option+A',
      'F12',
      'Cmd+`',
      'Cmd+.',
      'Cmd+P',
      'Cmd+L',
      'Cmd+B',
      'F21',
      'Pause',
    ),
    [
      [0x01, 0x1200],
      [0x00, 0x900],
      [0x6f, 0],
      [0x32, 0x100],
      [0x2f, 0x100],
      [0x23, 0x100],
      [0x25, 0x100],
      [0x0b, 0x100],
      null,
      null,
    ],
  );
});

test("Wayland's messages come whole, however they are cut", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(), fc.nat(65_535), anyText)),
      fc.integer({ min: 1, max: 50 }),
      (sent, size) => {
        const [bytes, decode, got] = [
          Buffer.concat(sent.map((message) => encodeMessage(...message))),
          createDecoder(),
          [],
        ];
        for (let at = 0; at < bytes.length; at += size) got.push(...decode(bytes.subarray(at, at + size)));
        assert.equal(
          got.map(({ object, opcode, body }) => [object, opcode, stringAt(body, 0)]),
          sent.map((message) => [...message]),
        );
      },
    ),
    seeded,
  );
});

test.run();
