import { statSync } from 'node:fs';
import { makeDocx } from '../tests/support/documents.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { makeOdf, makeXlsx } from '../tests/support/office-files.ts';
import { start } from '../tests/support/scope.ts';
import { cpuMilliseconds, processTree, residentMegabytes } from './processes.ts';
import { proseGenerator } from './prose.ts';
import { report } from './report.ts';

const prose = proseGenerator(7);
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** Each page has a heading, 500 words in runs of five as editing leaves them, a list and a table. */
function longDocx() {
  const run = (text) =>
    `<w:r w:rsidRPr="00A1B2C3"><w:rPr><w:rFonts w:ascii="Calibri"/><w:sz w:val="22"/></w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const paragraph = (runs, properties = '') =>
    `<w:p><w:pPr>${properties}</w:pPr>${times(runs, () => run(prose.text(28))).join('')}</w:p>`;
  const row = () => `<w:tr>${times(4, () => `<w:tc>${paragraph(1)}</w:tc>`).join('')}</w:tr>`;
  const page = () => [
    paragraph(1, '<w:pageBreakBefore/><w:outlineLvl w:val="0"/>'),
    ...times(5, () => paragraph(20)),
    ...times(3, () => paragraph(2, '<w:numPr><w:numId w:val="1"/></w:numPr>')),
    `<w:tbl>${times(4, row).join('')}</w:tbl>`,
  ];
  return makeDocx({
    document: `<w:body>${times(100, page).flat().join('')}</w:body>`,
    numbering:
      '<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0"><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>',
  });
}

/** 100,000 rows of four texts, three plain numbers, a date and two amounts. */
function longSheets() {
  const rows = times(100_000, (at) => [
    ...[prose.text(30).trim(), prose.word(), prose.word(), `INV-${at}`],
    ...times(3, () => Math.floor(prose.random() * 1e5)),
    40_000 + (at % 5000),
    ...times(2, () => Math.floor(prose.random() * 1e7) / 100),
  ]);
  const strings = new Map();
  const excelCell = (value, row, col) => {
    const name = `r="${'ABCDEFGHIJ'[col]}${row + 1}"`;
    if (col > 3) return `<c ${name} s="${col < 7 ? 0 : col === 7 ? 1 : 2}"><v>${value}</v></c>`;
    if (!strings.has(value)) strings.set(value, strings.size);
    return `<c ${name} t="s"><v>${strings.get(value)}</v></c>`;
  };
  const excelRows = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((value, col) => excelCell(value, row, col)).join('')}</row>`,
  );
  const calcCell = (value, col) =>
    `<table:table-cell ${col > 3 ? `office:value-type="float" office:value="${value}" calcext:value-type="float"` : 'office:value-type="string" calcext:value-type="string"'}><text:p>${value}</text:p></table:table-cell>`;
  const calcRows = rows.map(
    (cells) => `<table:table-row table:style-name="ro1">${cells.map(calcCell).join('')}</table:table-row>`,
  );
  return {
    xlsx: makeXlsx(excelRows.join(''), {
      styles: '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="4"/></cellXfs>',
      strings: [...strings.keys()].map((text) => `<si><t>${text}</t></si>`).join(''),
      level: 1,
    }),
    ods: makeOdf(
      `<office:spreadsheet><table:table>${calcRows.join('')}</table:table></office:spreadsheet>`,
      {},
      1,
    ),
    csv: rows.map((cells) => cells.join()).join('\r\n'),
  };
}

export default async function documents() {
  const instance = createInstance();

  /** A cold `extract` to JSON, the largest output. Memory is the resident sum of the command and its reader. */
  async function measure(title, name, content, minBytes, maxSeconds, maxMegabytes) {
    const args = [bin, 'extract', instance.file(name, content), '--out', instance.work];
    const started = performance.now();
    const command = start(process.execPath, args, { env: instance.env, stdio: 'ignore' });
    let [megabytes, processor] = [0, 0];
    const timer = setInterval(() => {
      const pids = processTree(command.pid);
      megabytes = Math.max(megabytes, residentMegabytes(pids));
      processor = Math.max(processor, cpuMilliseconds(pids));
    }, 25);
    await new Promise((resolve) => command.once('exit', resolve));
    clearInterval(timer);
    const seconds = (performance.now() - started) / 1000;
    const isWhole =
      command.exitCode === 0 && statSync(`${instance.work}/${name.split('.')[0]}.json`).size > minBytes;
    report(
      title,
      `${seconds.toFixed(1)} s (${(processor / 1000).toFixed(1)} s of processor time), ${megabytes.toFixed(0)} MB`,
      `≤ ${maxSeconds} s${maxMegabytes ? `, ≤ ${maxMegabytes} MB` : ''}`,
      isWhole && seconds <= maxSeconds && !(megabytes > maxMegabytes),
    );
  }

  await measure('A DOCX of 100 pages', 'long.docx', longDocx(), 600_000, 2);
  for (const [kind, content] of Object.entries(longSheets()))
    await measure(
      `100,000 rows of 10 columns as ${kind.toUpperCase()}`,
      `${kind}.${kind}`,
      content,
      70_000_000,
      10,
      500,
    );
}
