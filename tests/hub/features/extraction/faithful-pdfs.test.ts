import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { startBrowser } from '../../../support/browser.ts';
import { createInstance } from '../../../support/instance.ts';
import { need } from '../../../support/needs.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('PDFs from real programs');
const fixtures = join(import.meta.dirname, '../../../fixtures/pdfs');
const answerTo = (name) => readFileSync(join(fixtures, `${name}.txt`), 'utf8').trim();

async function output(name, format) {
  const { stdout } = await createInstance().cli([
    'extract',
    join(fixtures, `${name}.pdf`),
    '--format',
    format,
  ]);
  return stdout.replaceAll('\r\n', '\n').trim();
}

async function printed(html) {
  const page = await (await startBrowser()).newPage();
  await page.setContent(html);
  const instance = createInstance();
  const [document] = await instance.json([
    'extract',
    instance.file('a.pdf', await page.pdf({ printBackground: true })),
  ]);
  return document;
}

for (const [name, format] of [
  ['banded-table', 'csv'],
  ['overflowing-cell', 'csv'],
  ['two-pages', 'csv'],
  ['pdf-watermark', 'md'],
  ['pdf-invisible', 'txt'],
  ['hindi-pdf', 'txt'],
  ['korean-wrap', 'txt'],
])
  test(`${name} gives its answer`, async () => assert.is(await output(name, format), answerTo(name)));

test("a form's values and ticks stand beside their labels, in Markdown too", async () => {
  const linesIn = (text) => text.split(/\\?\n+/);
  for (const format of ['txt', 'md'])
    assert.equal(linesIn(await output('form-ticks', format)), linesIn(answerTo('form-ticks')));
});

test('a table over two pages is one table in Markdown', async () => {
  const lines = (await output('two-pages', 'md')).split('\n');
  assert.equal([lines.length, lines.every((line) => line.startsWith('|'))], [41, true]);
});

test("a browser's raised text, printed ticks, hidden words and watermark", async () => {
  const lease =
    'The tenant shall keep the premises in good repair, and shall allow the landlord to enter at any reasonable hour to inspect them.';
  const { text, pages } = await printed(`<body style="font: 12pt/1.3 sans-serif">
    <div style="position: fixed; top: 0; left: 40pt; font-size: 50pt; opacity: 0.15">CONFIDENTIAL</div>
    <p style="margin: 20pt 0 40pt">${lease}
    <p>Use 10<sup>-3</sup> m<sup>2</sup> of H<sub>2</sub>O and <sup>14</sup>C.
    <p>Keep <span style="color: white">nothing</span> <span style="background: navy; color: white">this</span> only.
    <p><input type="checkbox"> Post <input type="checkbox" checked> Email`);
  assert.equal(text.split(/\n+/), [
    lease,
    'Use 10⁻³ m² of H₂O and ¹⁴C.',
    'Keep this only.',
    '☐ Post ☒ Email',
  ]);
  assert.equal(
    pages[0].blocks.filter(({ isWatermark }) => isWatermark).map((block) => block.text),
    ['CONFIDENTIAL'],
  );
});

test('Arabic keeps its order around numbers, brackets and Latin words', async () => {
  need('fonts');
  const arabic = 'ستفتح المكتبة في 15 مارس (بعد الإصلاح)، ولا تنسَ بطاقة Visa Card، والسعر 12.5% حتى 2025.';
  assert.is((await printed(`<p dir="rtl" style="font-family: 'DejaVu Sans'">${arabic}`)).text, arabic);
});

test.run();
