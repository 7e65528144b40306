// The lease, the accounts and the talk were each saved in several formats by LibreOffice 7.4.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { openDatabase } from '../../../../extensions/hub/store/archive/database.ts';
import { linePng } from '../../../support/documents.ts';
import { createInstance } from '../../../support/instance.ts';
import { documentFixture as fixture, makeXlsx, zipOf } from '../../../support/office-files.ts';
import { text as pdfText, writePdf } from '../../../support/pdf.ts';
import { eventually, scopedSuite } from '../../../support/scope.ts';
import { addVendor, keyEnv } from '../../../support/vendors.ts';
import { finds, write } from '../indexing/support.ts';

const test = scopedSuite('documents, from the command line and in search');
const english = { LC_ALL: 'en_US.UTF-8' };
const markdown = async (instance, name) =>
  (await instance.cli(['extract', '--format', 'md', fixture(name)])).stdout;
const ports = '| Port | Height |  |\n| --- | --- | --- |\n|  | Low | High |\n| Hull | 1.2 | 7.5 |';

function mail(parts, subject = 'Berth 9') {
  const attached = parts.map(
    ([headers, content]) =>
      `--b\n${headers}\nContent-Transfer-Encoding: base64\n\n${Buffer.from(content).toString('base64')}\n`,
  );
  return `From: =?utf-8?Q?Zo=C3=AB?= <zoe@example.org>\nSubject: ${subject}\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n${attached.join('')}--b--\n`;
}

test('each format gives its text, whatever the file is called', async () => {
  const instance = createInstance();
  const kinds = ['avif', 'heic', 'eml', 'odt', 'rtf', 'xlsx'];
  const files = kinds.map((kind, at) =>
    instance.file(`${at}`, readFileSync(fixture(`sample-${kind}.${kind}`))),
  );
  assert.equal(
    (await instance.json(['ocr', ...files])).map(({ text }) => text),
    kinds.map((kind) => readFileSync(fixture(`sample-${kind}.txt`), 'utf8').trim()),
  );
});

test('a document reads the same as DOCX, ODT and RTF', async () => {
  const instance = createInstance();
  const expected = [
    '# Part I Mooring',
    'The tank holds 10⁶ litres of H₂O and 50 μg of dye.',
    'The rent is ~~700~~750\\[1\\] for thirty days.\\[comment 1\\]',
    'See [the tide tables](https://example.org/tides?a=1) at the café, Причал 港 😀.',
    '1. Payment\n   - 1.1 On time\n   - 1.2 If late\n     - (a) interest\n     - (b) a charge',
    'Between the clauses.',
    '2. Notice',
    ports,
    '- iv) Fourth\n- Ropes',
    '☒ Shore power',
    'We drain 1/(n²) of it.',
    'Anchor.',
    'In a box.',
    '\\[Picture: A sign\\]',
    'Gate code 4471',
    'First line\\\nSecond line',
    '\\[page header\\] Case 77-B',
    '\\[page footer\\] Harbour office',
    '\\[1\\] Net of tax.',
    '\\[comment 1\\] Editor: Check this.\n',
  ].join('\n\n');
  assert.is(await markdown(instance, 'lease.docx'), expected);
  assert.is(await markdown(instance, 'lease.odt'), expected);
  // LibreOffice writes no tick to RTF.
  assert.is(await markdown(instance, 'lease.rtf'), expected.replace('☒', '☐'));
  const [{ text }] = await instance.json(['ocr', fixture('lease.epub')]);
  assert.match(text, /^Mooring\n\nThe tank holds 10⁶ litres of H₂O and 50 μg of dye\.\n/);
  assert.match(
    text,
    /Hull\t1\.2\t7\.5.*Gate code 4471.*\[link\] the tide tables: https:\/\/example\.org\/tides\?a=1$/s,
  );
});

test('XLSX and ODS give every sheet, with its values as displayed', async () => {
  const instance = createInstance(english);
  for (const name of ['accounts.xlsx', 'accounts.ods']) {
    const [{ text, pages }] = await instance.json(['extract', fixture(name)]);
    assert.equal(
      pages.map((page) => page.name),
      ['Fees', 'Old'],
    );
    assert.is(pages[0].blocks[1].cells[0].colSpan, 3);
    assert.match(
      text,
      /\[comment C8\] Editor: Check this\.\n\n\[link C9\] https:\/\/example\.org\/fees\n\nOld \(hidden\)/,
    );
    assert.equal((await instance.cli(['extract', '--format', 'csv', fixture(name)])).stdout.split('\r\n'), [
      'Harbour fees,,',
      '"£1,234.50",12.5%,6 May 2024',
      '00501,26:30,"£2,469.00"',
      ',,',
      '10³ m,7̶0̶0̶,"Two\nlines"',
      '4006381333931,#DIV/0!,Tariff',
      '',
      'Same,Same',
      '',
    ]);
  }
});

test('a long sheet is cut into pages, and stays one table in every format', async () => {
  const instance = createInstance();
  const rows = Array.from(
    { length: 25_000 },
    (_, at) => `<row><c><v>${at}</v></c>${at === 0 ? '<c><v>7</v></c>' : ''}</row>`,
  );
  const path = instance.file('long.xlsx', makeXlsx(rows.join('')));
  const [{ pages, text }] = await instance.json(['extract', path]);
  const lines = (form) => rows.map((_, at) => form(at, at === 0 ? 7 : ''));
  assert.is(pages.length, 3);
  assert.ok(text === lines((a, b) => `${a}\t${b}`).join('\n'));
  const output = async (format) => (await instance.cli(['extract', '--format', format, path])).stdout;
  assert.ok((await output('csv')) === lines((a, b) => `${a},${b}\r\n`).join(''));
  assert.ok(
    (await output('md')) ===
      lines((a, b) => `| ${a} | ${b} |\n`)
        .toSpliced(1, 0, '| --- | --- |\n')
        .join(''),
  );
});

test('PPTX and ODP give a page for each slide, with notes, charts and pictures', async () => {
  const instance = createInstance();
  for (const { pages } of await instance.json(['extract', fixture('talk.pptx'), fixture('talk.odp')]))
    assert.equal(
      pages.map(({ blocks }) => blocks.map(({ text }) => text).join('|')),
      [
        '- 10³ boats\n  - t̶w̶o̶three piers|Harbour plan|iv) Dredge\nv) Build|[notes] Speak slowly.',
        'Port\tHeight\t\n\tLow\tHigh\nHull\t1.2\t7.5|[Chart]|Catch|\tTonnes\nMay\t12\nJune\t31|[Picture: A sign]|Gate code 4471',
      ],
    );
});

test("a mail's attachments and pictures are read, and what is not is named", async () => {
  const instance = createInstance();
  const named = (name, type = 'application/octet-stream') =>
    `Content-Type: ${type}\nContent-Disposition: attachment; filename="${name}"`;
  const path = instance.file(
    'a.eml',
    mail([
      [
        'Content-Type: text/html',
        '<p>See <img src="cid:sign"><img src="http://127.0.0.1:9/a.png" alt="Logo">',
      ],
      ['Content-Type: image/png\nContent-ID: <sign>', await linePng('Open the harbour')],
      [named('bill.pdf'), writePdf([{ content: pdfText('Pay 318 pounds', 60, 60, 12) }])],
      [named('old.zip'), zipOf({ a: 'b' })],
      [
        'Content-Type: message/rfc822',
        mail(
          [
            ['Content-Type: text/plain', 'Forwarded words'],
            [named('cut.docx'), 'PK\x03\x04'],
          ],
          'Earlier',
        ),
      ],
    ]),
  );
  const { stdout, stderr, status } = await instance.cli(['ocr', '--json', path]);
  const { text, headers, unread } = JSON.parse(stdout);
  assert.equal(headers, { From: 'Zoë <zoe@example.org>', Subject: 'Berth 9' });
  assert.equal(text.split('\n\n'), [
    'See [Picture] [Picture: Logo]',
    'Open the harbour',
    '[Attachment: bill.pdf]',
    'Pay 318 pounds',
    '[Attachment: old.zip, not read]',
    '[Attachment: message.eml]',
    'From: Zoë <zoe@example.org>\nSubject: Earlier',
    'Forwarded words',
    '[Attachment: cut.docx, not read]',
  ]);
  assert.equal(unread, [
    'pictures on the web (not in the file)',
    'attachment "old.zip" (unsupported format)',
    'attachment "cut.docx" (damaged) in "message.eml"',
  ]);
  assert.equal([status, stderr.includes(`Not read: ${unread.join('; ')}.`)], [0, true]);

  const env = { SMRTHUB_LOCAL_OCR_MAX_EMBEDDED_PICTURES: '0' };
  const without = await instance.cli(['ocr', fixture('lease.docx')], { env });
  assert.match(without.stdout, '[Picture: A sign, not read]\n\nFirst line');
  assert.match(without.stderr, /Not read: picture "image\d\.png" \(past a limit\)\./);
});

test('saved and found documents are searched by their text, and HEIC and AVIF have previews', async () => {
  const instance = createInstance(english);
  const hub = await instance.serve();
  for (const name of ['accounts.ods', 'lease.rtf', 'sample-heic.heic'])
    write(join(instance.space, name), readFileSync(fixture(name)));
  write(
    join(instance.space, 'note.eml'),
    mail([['Content-Type: text/plain; charset=utf-8', 'The señora called']], 'Winter moorings'),
  );
  for (const name of ['talk.pptx', 'sample-avif.avif']) await hub.call('save.file', { path: fixture(name) });
  await finds({ hub }, 'Tariff', { title: 'accounts' });
  await finds({ hub }, 'Причал', { title: 'lease' });
  await finds({ hub }, 'fonttbl');
  const [{ id }] = await finds({ hub }, 'señora moorings', { title: 'note' });
  assert.match(
    (await hub.call('entry.preview', { id, terms: [] })).text,
    /^From: Zoë.*\nSubject: Winter moorings\n\nThe señora called$/,
  );
  await finds({ hub }, 'Dredge', { kind: 'saved' });
  for (const hit of await finds({ hub }, 'balance 318.20', { kind: 'saved' }, { kind: 'saved' }))
    assert.match(
      (await hub.call('view.picture', { id: hit.id, side: 64 })).address,
      /^data:image\/webp;base64,.{100}/,
    );
});

test('a workbook that was saved before it could be read is read after the upgrade', async () => {
  const instance = createInstance();
  await instance.json(['save', fixture('accounts.xlsx')]);
  const database = openDatabase(instance.paths.archive);
  database.run('DELETE FROM unread');
  database.close();
  const hub = await instance.serve();
  assert.match((await eventually(async () => (await hub.search('Tariff'))[0])).snippet, 'Tariff');
});

test('a chat gets every slide, and is told what was not read', async () => {
  const instance = createInstance({ ...keyEnv, SMRTHUB_LOCAL_OCR_MAX_EMBEDDED_PICTURES: '0' });
  await addVendor(instance, 'openai');
  const { stdout, stderr } = await instance.cli(['ask', fixture('talk.pptx'), 'Catch?', '--dry-run']);
  assert.match(stdout, /Speak slowly.*\| June \| 31 \|/s);
  assert.match(stderr, 'Not read: picture');
  assert.match(
    (await instance.cli(['ask', fixture('sample-eml.eml'), 'When?', '--dry-run'])).stdout,
    /Subject: Invoice.*at the café/s,
  );
});

test.run();
