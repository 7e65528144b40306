import * as assert from 'uvu/assert';
import { markdownOf } from '#core/documents/markdown.ts';
import { markupBlock, markupPage, tableBlock } from '#core/documents/markup/blocks.ts';
import { csvOf, escapeFormula, tsvOf } from '#core/documents/spreadsheet.ts';
import { tableClip } from '#core/documents/table-clip.ts';
import { scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('output formats');
const cell = (row, col, text, rowSpan = 1, colSpan = 1) => ({ row, col, rowSpan, colSpan, text });

test('formula-like cells stay text, and signed numbers stay numbers', () => {
  for (const text of ['=1+1', ' =A1', '+SUM(A1)', '@name', '-2+3', '-A1', '＝1'])
    assert.is(escapeFormula(text), `'${text}`);
  for (const text of ['-5', '-1,234.50', '+3.5%', '-$20', '-.5', '-1e-3', '-', 'a=b'])
    assert.is(escapeFormula(text), text);
});

test('CSV and TSV keep every cell in its column', () => {
  const cells = [
    cell(0, 0, 'a, "b"', 1, 2),
    cell(0, 2, 'x;=1'),
    cell(1, 1, '"two\nlines"'),
    cell(1, 2, '=1'),
  ];
  assert.is(csvOf(cells), '"a, ""b""",,"x;=1"\r\n,"""two\nlines""",\'=1');
  assert.is(tsvOf(cells), 'a, "b"\t\tx;=1\n\t"""two lines"""\t\'=1');
});

test("Markdown shows the user's text as it was", () => {
  const markdown = (type, text, more) => markdownOf(markupBlock(type, text, more));
  assert.is(
    markdown('paragraph', '# <b>*x*</b> [a](b) snake_case &amp;'),
    '\\# \\<b>\\*x\\*\\</b> \\[a\\](b) snake_case \\&amp;',
  );
  assert.is(markdown('paragraph', '1984. A year'), '1984\\. A year');
  assert.is(markdown('heading', 'C #', { level: 9 }), '###### C \\#');
  assert.is(markdown('code', '```\n  x'), '````\n```\n  x\n````');
  assert.is(markdown('list', '10. one\n  • two\n(a) three'), '10. one\n    - two\n- (a) three');
  assert.is(markdownOf(tableBlock([cell(0, 0, 'a|b'), cell(1, 0, 'c')])), '| a\\|b |\n| --- |\n| c |');
});

test('a page that is mainly a table becomes HTML with its spans, and TSV', () => {
  const table = tableBlock([cell(0, 0, 'North & <South>', 2), cell(0, 2, '=1'), cell(1, 1, '-4', 1, 2)]);
  assert.equal(tableClip(markupPage([markupBlock('heading', 'Sales'), table])), {
    type: 'table',
    text: "Sales\n\nNorth & <South>\t\t'=1\n\t-4\t",
    html: '<p>Sales</p><table><tr><td rowspan="2">North &amp; &lt;South&gt;</td><td></td><td>\'=1</td></tr><tr><td colspan="2">-4</td></tr></table>',
  });
  assert.is(tableClip(markupPage([markupBlock('paragraph', 'word '.repeat(20)), table])), undefined);
});

test.run();
