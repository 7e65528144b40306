import { writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { fromMarkdown } from 'mdast-util-from-markdown';
import * as assert from 'uvu/assert';
import { fileUriFromPath, parseUriList, pathFromFileUri } from '#core/clips/file-uri.ts';
import { readForeignDocument } from '#core/documents/foreign.ts';
import { markdownOf } from '#core/documents/markdown.ts';
import { csvOf, escapeFormula } from '#core/documents/spreadsheet.ts';
import { HubError } from '#core/errors.ts';
import { parseLink } from '#core/links.ts';
import { rowsOfTsv } from '#core/pages/cells.ts';
import { decodePage } from '#core/pages/encoding.ts';
import { pictureSources } from '#core/pages/picture-sources.ts';
import { formatBinding, parseBinding } from '#core/settings/binding.ts';
import { settingDefinitions } from '#core/settings/definitions.ts';
import { resolveSettings, valueFromText } from '#core/settings/layers.ts';
import { delimitedRows } from '#core/text/delimited.ts';
import { readJsonFile } from '../../extensions/hub/base/fs/json-file.ts';
import { readLines } from '../../extensions/hub/base/fs/lines.ts';
import { decodeText } from '../../extensions/hub/base/fs/text-file.ts';
import { readZip } from '../../extensions/hub/features/compliance/bundles/zip/reader.ts';
import { openPdf } from '../../extensions/hub/features/extraction/pdf/document.ts';
import { readHtml } from '../../extensions/hub/features/extraction/reader/markup.ts';
import { decodePicture } from '../../extensions/hub/features/extraction/reader/pictures.ts';
import { decodeCompoundText } from '../../extensions/hub/platform/desktop/x11/compound-text.ts';
import { draw, makeBitmap, makeDocx, makeTiff } from '../support/documents.ts';
import { readPages } from '../support/office-files.ts';
import { writePdf } from '../support/pdf.ts';
import { scopedSuite, temporaryFolder } from '../support/scope.ts';
import { damaged, holds, textOf, unlessRefused } from './properties.ts';

const test = scopedSuite('the parsers and writers of formats');
const cellText = textOf(['"', '""', ',', ';', '\t', '\n', ' ', '=', '-', '1'], 5);
const grid = (cell) =>
  fc
    .integer({ min: 2, max: 4 })
    .chain((columns) =>
      fc.array(fc.array(cell, { minLength: columns, maxLength: columns }), { minLength: 1, maxLength: 4 }),
    );
const encodings = {
  plain: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  little: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  big: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};
const encoding = fc.constantFrom(...Object.values(encodings));
const printable = fc.stringMatching(/^[ -~é語я]{0,20}$/);

test('CSV reads back as it was written, with no cell that starts a formula', () =>
  holds(1000, grid(cellText), (rows) => {
    const cells = rows.flatMap((texts, row) =>
      texts.map((text, col) => ({ row, col, rowSpan: 1, colSpan: 1, text })),
    );
    const read = [...delimitedRows(csvOf(cells))];
    assert.equal(
      read,
      rows.map((texts) => texts.map(escapeFormula)),
    );
    for (const cell of read.flat()) assert.not.match(cell, /^\s*[=@]/);
  }));

test("a spreadsheet's tab-separated cells are read as they were", () =>
  holds(1000, grid(cellText.filter((text) => !/^"|\r/.test(text))), (rows) => {
    const field = (text) => (/[\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    assert.equal(rowsOfTsv(rows.map((texts) => `${texts.map(field).join('\t')}\r\n`).join('')), rows);
  }));

test('text in Markdown stays text', () => {
  const text = textOf([...'#*_`[]()<>!|~&\\-+=. ', '1.', '---', '```', '&amp;', '<b>', 'http://a']).map(
    (given) => given.replace(/[\s\p{Cc}]+/gu, ' ').trim(),
  );
  return holds(2000, text.filter(Boolean), fc.constantFrom('paragraph', 'heading', 'code'), (given, type) => {
    const [node, ...others] = fromMarkdown(markdownOf({ type, text: given })).children;
    assert.equal([node.type, others], [type, []]);
    assert.equal(
      node.value ?? node.children.map((child) => child.type === 'text' && child.value).join(),
      given,
    );
  });
});

test('any path survives a list of file addresses', () =>
  holds(1000, fc.array(textOf([...'%#? /\r\n+', '%20', '%ff', 'é'])), (names) => {
    const paths = names.map((name) => `/home/${name}`);
    const list = `# a comment\r\n${paths.map((path) => fileUriFromPath(path)).join('\r\n')}`;
    assert.equal(
      parseUriList(list).map((uri) => pathFromFileUri(uri)),
      paths,
    );
  }));

test('a key combination is refused in words, or has one spelling', () =>
  holds(
    2000,
    fc.array(textOf(['Ctrl', 'shift', 'ALT', 'cmd', 'F5', 'F25', 's', 'ß', 'esc', ' ', ';'], 1)),
    (parts) => {
      const parsed = parseBinding(parts.join('+'));
      if (typeof parsed === 'string') assert.match(parsed, /^(?:may|must|needs) /);
      else assert.equal(parseBinding(formatBinding(parsed)), parsed);
    },
  ));

test('any link gives a short page name or a named failure', () =>
  holds(1000, textOf(['/', '?', 'page=', '&', '%', '%00', '..', '#', '@', 'x'.repeat(90)]), (rest) => {
    const { page, failure } = parseLink(`smrthub://settings${rest}`);
    assert.ok(failure ? /^[A-Z]\w+$/.test(failure) : page.length > 0 && page.length <= 100);
  }));

test('a setting is valid or reported, whatever it is given', () => {
  const definitions = settingDefinitions('linux');
  const key = fc.constantFrom(...Object.keys(definitions));
  const text = textOf(['[', '"', ']', '(', 'true', '1', 'e9', '-', 'http://', '%s', 'Ctrl+', 'S'], 4);
  return holds(500, key, fc.oneof(text, fc.jsonValue({ maxDepth: 1 })), (name, given) => {
    const value = typeof given === 'string' ? valueFromText(definitions, name, given) : given;
    const layer = { origin: 'file', place: () => 'a file', values: { [name]: value } };
    const { values, origins, problems } = resolveSettings(definitions, [layer]);
    assert.ok(definitions[name].schema.safeParse(values[name]).success);
    assert.is(problems.length, origins[name] === 'file' ? 0 : 1);
  });
});

test('lines are the same in every Unicode encoding and with any line ends', () => {
  const path = join(temporaryFolder(), 'lines');
  const end = fc.constantFrom('\n', '\r\n', '\r');
  return holds(200, fc.array(printable, { minLength: 1 }), end, encoding, async (lines, ending, encode) => {
    const bytes = encode(lines.map((line) => line + ending).join(''));
    writeFileSync(path, bytes);
    assert.equal(await Array.fromAsync(readLines(path, 1000)), lines);
    assert.equal(decodeText(bytes).split(ending).slice(0, -1), lines);
  });
});

test('a damaged settings file is an object or a refusal', () => {
  const path = join(temporaryFolder(), 'settings.json');
  const file = encoding.chain((encode) => damaged(encode('{"formatVersion": 1, "history": {"days": 7}}')));
  return holds(300, file, async (bytes) => {
    writeFileSync(path, bytes);
    assert.type(
      (await unlessRefused(() => readJsonFile(path), 'invalid_setting', 'newer_format')) ?? {},
      'object',
    );
  });
});

test("another program's document is kept whole, or refused", () =>
  holds(500, fc.json(), async (json) => {
    const read = await unlessRefused(() => readForeignDocument(json), 'bad_request');
    if (read) assert.is(read.json, `${json}\n`);
    else assert.not.match(json, /^\{"/);
  }));

test('any bytes are decoded to whole characters', () => {
  const pieces = [
    '\x1b',
    '\x1b%G',
    '\x1b%@',
    '\x1b$(B',
    '\x1b$)A',
    '\x1b-L',
    '\x1b%/1',
    '\x80\x85',
    '\x02',
    '\x9b',
    '\xe9',
  ];
  return holds(1000, textOf(pieces), (text) => {
    const bytes = Buffer.from(text, 'latin1');
    assert.ok(decodeCompoundText(bytes).isWellFormed());
    assert.ok((decodePage(bytes, `text/html; charset=${text}`, true) ?? '').isWellFormed());
  });
});

test('the best of a source set is one of its own addresses', () =>
  holds(
    500,
    fc.array(
      fc.tuple(
        fc.webUrl().filter((url) => !url.endsWith(',')),
        fc.constantFrom('', ' 2x', ' 800w', ' 2000w'),
      ),
      { minLength: 1 },
    ),
    (candidates) => {
      const set = candidates.map((parts) => parts.join('')).join(', ');
      const [best] = pictureSources((name) => (name === 'srcset' ? set : ''), []);
      assert.ok(candidates.some(([address]) => address === best));
    },
  ));

function assertSound({ blocks }) {
  for (const { text, level = 1, cells = [] } of blocks) {
    assert.ok(text.trim() && !text.includes('NaN') && Number.isInteger(level) && level >= 1, text);
    const places = new Set();
    for (const { row, col, rowSpan, colSpan } of cells) {
      assert.ok([row + 1, col + 1, rowSpan, colSpan].every((count) => Number.isInteger(count) && count >= 1));
      assert.not.ok(places.has(`${row} ${col}`), 'two cells start in one place');
      places.add(`${row} ${col}`);
    }
  }
}

const count = fc.constantFrom('0', '1', '2', '-1', '1.5', '9', '99999999999', '1e400', 'x', '');
const tree = (element) =>
  fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 5, depthSize: 'large' },
      fc.constant('word '),
      element(fc.array(tie('node'), { maxLength: 3 }).map((nodes) => nodes.join(''))),
    ),
  })).node;

test('any HTML gives sound blocks, and loses no word', () => {
  const tag = fc.constantFrom(...'table tr td th ul ol li pre h2 p div b caption tbody dl dd'.split(' '));
  const attribute = fc.constantFrom('rowspan', 'colspan', 'start', 'value');
  const html = tree((inner) =>
    fc
      .tuple(tag, attribute, count, inner, fc.boolean())
      .map(
        ([name, key, number, content, closed]) =>
          `<${name} ${key}="${number}">${content}${closed ? `</${name}>` : ''}`,
      ),
  );
  return holds(
    600,
    fc.constantFrom('', '<table><tr>', '<ol>'),
    fc.array(html, { maxLength: 4 }),
    async (opening, nodes) => {
      const markup = opening + nodes.join('');
      const page = await readHtml(Buffer.from(markup));
      assertSound(page);
      assert.is(
        page.blocks
          .map(({ text }) => text)
          .join(' ')
          .split('word').length,
        markup.split('word').length,
      );
    },
  );
});

test('any DOCX gives sound blocks, or is refused', () => {
  const property = (name) => count.map((number) => `<w:${name} w:val="${number}"/>`);
  const paragraph = fc
    .tuple(property('ilvl'), property('numId'), fc.oneof(fc.constant(''), property('outlineLvl')))
    .map(
      ([depth, list, level]) =>
        `<w:p><w:pPr><w:numPr>${depth}${list}</w:numPr>${level}</w:pPr><w:r><w:t>word</w:t></w:r></w:p>`,
    );
  const cell = fc
    .tuple(property('gridSpan'), fc.constantFrom('', '<w:vMerge/>', '<w:vMerge w:val="restart"/>'), paragraph)
    .map(([span, merge, content]) => `<w:tc><w:tcPr>${span}${merge}</w:tcPr>${content}</w:tc>`);
  const row = fc
    .tuple(property('gridBefore'), fc.array(cell, { maxLength: 3 }))
    .map(([before, cells]) => `<w:tr><w:trPr>${before}</w:trPr>${cells.join('')}</w:tr>`);
  const table = fc.array(row, { maxLength: 3 }).map((rows) => `<w:tbl>${rows.join('')}</w:tbl>`);
  const file = fc
    .tuple(fc.array(fc.oneof(paragraph, table), { maxLength: 3 }), property('start'))
    .map(([body, start]) =>
      makeDocx({
        document: `<w:body>${body.join('')}</w:body>`,
        numbering: `<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0">${start}<w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`,
      }),
    );
  return holds(
    300,
    fc.oneof(
      file.map((bytes) => [bytes, ['too_large']]),
      file.chain(damaged).map((bytes) => [bytes, ['too_large', 'damaged', 'unsupported']]),
    ),
    async ([bytes, codes]) => {
      for (const page of (await unlessRefused(() => readPages(bytes, 'a.docx'), ...codes)) ?? [])
        assertSound(page);
    },
  );
});

test('a damaged BMP or TIFF header gives a picture within the limit, or a refusal', async () => {
  const picture = () => draw(24, 16, '<rect width="9" height="9"/>');
  const files = [await makeBitmap(picture()), await makeTiff([{ image: picture() }])];
  await holds(300, fc.oneof(...files.map(damaged)), async (bytes) => {
    const decoded = await unlessRefused(() => decodePicture(bytes, 0, 100_000), 'damaged', 'too_large');
    const { width = 0, height = 0, pixels = [] } = decoded?.picture ?? {};
    assert.ok(pixels.length === width * height && pixels.length <= 101_000);
  });
});

test('any drawing operators give a page whose boxes are numbers, or a refusal', () => {
  const number = fc.constantFrom('0', '1', '-1', '12', '300', '0.0001', '99999999');
  const operator = (name, count) =>
    fc
      .array(number, { minLength: count, maxLength: count })
      .map((operands) => `${operands.join(' ')} ${name}`);
  const step = fc.oneof(
    fc.constantFrom(
      'q',
      'Q',
      'BT',
      'ET',
      'T*',
      'f',
      'S',
      'W n',
      'h',
      'EMC',
      '/P BMC',
      '/Group Do',
      '/Masked gs',
    ),
    fc.constantFrom('(Some words) Tj', '[(Two) -900 (parts)] TJ', "(next) '", '/Missing 9 Tf'),
    ...Object.entries({
      cm: 6,
      Tm: 6,
      re: 4,
      Td: 2,
      m: 2,
      l: 2,
      Tz: 1,
      Tc: 1,
      Ts: 1,
      TL: 1,
      Tr: 1,
      w: 1,
    }).map(([name, count]) => operator(name, count)),
  );
  const steps = fc
    .array(step, { maxLength: 25, size: 'max' })
    .map((all) => `BT /Plain 12 Tf 72 700 Td ${all.join('\n')}`);
  const recognise = () => Promise.reject(new HubError('unsupported', 'This page would go to OCR.'));
  return holds(100, steps, steps, async (content, inner) => {
    const pdf = await openPdf(writePdf([{ content, group: { content: inner, box: [0, 0, 612, 792] } }]), {
      recognise,
    });
    const page = await unlessRefused(() => pdf.readPage(1), 'unsupported').finally(pdf.close);
    for (const { bbox } of page?.blocks ?? []) assert.ok(Object.values(bbox).every(Number.isFinite));
  });
});

test('a damaged ZIP is listed, or refused', () => {
  const path = join(temporaryFolder(), 'a.zip');
  const zip = zipSync(
    { 'a.txt': Buffer.from('one'), 'b/c.txt': Buffer.from('two') },
    { level: 0, mtime: '2026-01-02' },
  );
  return holds(400, damaged(zip), async (bytes) => {
    writeFileSync(path, bytes);
    const file = await open(path);
    const read = await unlessRefused(() => readZip(file), 'damaged', 'encrypted').finally(() => file.close());
    // Whatever a changed name would unpack to, a check must hear of it.
    if (read?.faults.length === 0)
      for (const { path: name } of read.members) assert.ok(['a.txt', 'b/c.txt'].includes(name), name);
  });
});

test.run();
