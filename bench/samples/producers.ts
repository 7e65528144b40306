// Has real programs set a statement as a PDF. Each takes statements with a `name`, and writes NAME.pdf in a folder.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startBrowser } from '../../tests/support/browser.ts';
import { run } from '../../tests/support/scope.ts';

const rowsOf = ({ cells }) => [...Map.groupBy(cells, ({ row }) => row).values()];
const sizeOf = ({ size, face }) => (face === 'mono' ? size - 1.5 : size);

/** The borders and the shade of a cell. */
function dressOf({ look, headRows, cells, widths }, { row, col, rowSpan, colSpan }) {
  const [isHead, isLast] = [row < headRows, row === cells.at(-1).row];
  const isFramed = look === 'banded-framed';
  const isWalled = look === 'grid' || look === 'columns';
  const endsHead = isHead && (row + rowSpan === headRows || colSpan > 1);
  const isBanded = look.startsWith('banded') && (isHead || (row - headRows) % 2 === 1);
  return {
    top: row === 0 && (isWalled || isFramed || look === 'booktabs'),
    bottom:
      ['grid', 'lines'].includes(look) ||
      (['booktabs', 'columns', 'banded-framed'].includes(look) && (endsHead || isLast)),
    left: isWalled || (isFramed && col === 0),
    right: isWalled || (isFramed && col + colSpan === widths.length),
    shade: isBanded || (isHead && look === 'shaded-head') ? (isHead ? 'b8cce4' : 'eef2f7') : '',
  };
}

function htmlOf(statement) {
  const { title, before, after, headRows, widths, padding, face, isMiddled, repeatsHead } = statement;
  const font = `font-family: 'Nimbus ${{ sans: 'Sans', serif: 'Roman', mono: 'Mono PS' }[face]}'; font-size: ${sizeOf(statement)}pt`;
  const broken = (text) => text.replaceAll('\n', '<br>');
  const cellOf = (cell) => {
    const dress = dressOf(statement, cell);
    const borders = ['top', 'bottom', 'left', 'right'].map(
      (side) => `border-${side}: ${dress[side] ? '0.5pt solid #444' : 'none'}`,
    );
    const text = cell.row < headRows ? `<b>${broken(cell.text)}</b>` : broken(cell.text);
    return `<td colspan="${cell.colSpan}" rowspan="${cell.rowSpan}" ${cell.colSpan === 1 ? `width="${Math.round(widths[cell.col])}%"` : ''}
      valign="${isMiddled ? 'middle' : 'top'}" ${dress.shade && `bgcolor="#${dress.shade}"`} style="${borders.join(';')}; padding: ${padding}pt 4pt">
      <p align="${{ l: 'left', r: 'right', c: 'center' }[cell.align]}" style="margin: 0; ${font}">${text}</p></td>`;
  };
  const rows = rowsOf(statement).map(
    (row) => `<tr style="page-break-inside: avoid">${row.map(cellOf).join('')}</tr>`,
  );
  const head = rows.splice(0, repeatsHead ? headRows : 0).join('');
  const paragraphs = (texts) =>
    texts.map((text) => `<p style="${font}; margin: 12pt 0">${broken(text)}</p>`).join('');
  return `<!doctype html><meta charset="utf-8"><h2>${title}</h2>${paragraphs(before)}
    <table width="100%" cellspacing="0" style="border-collapse: collapse">${head && `<thead>${head}</thead>`}<tbody>${rows.join('')}</tbody></table>${paragraphs(after)}`;
}

async function chromium(statements, folder) {
  const page = await (await startBrowser()).newPage();
  const margin = { top: '2cm', bottom: '2cm', left: '2cm', right: '2cm' };
  for (const statement of statements) {
    await page.setContent(htmlOf(statement));
    const path = join(folder, `${statement.name}.pdf`);
    await page.pdf({ path, margin, printBackground: true, displayHeaderFooter: statement.padding > 2 });
  }
}

async function writer(statements, folder) {
  for (const statement of statements)
    writeFileSync(join(folder, `${statement.name}.html`), htmlOf(statement));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  const filters = ['--infilter=HTML (StarWriter)', '--convert-to', 'pdf:writer_pdf_Export'];
  const files = statements.map(({ name }) => `${name}.html`);
  await run('soffice', [profile, '--headless', ...filters, ...files], { cwd: folder, timeout: 600_000 });
}

const reportlabScript = `
import json, sys
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table
for s in json.load(sys.stdin):
    font = {'sans': 'Helvetica', 'serif': 'Times-Roman', 'mono': 'Courier'}[s['face']]
    def text(words, align='l', size=s['size']):
        style = ParagraphStyle('', fontName=font, fontSize=size, leading=size * 1.2, alignment='lcr'.index(align))
        return Paragraph(words.replace('\\n', '<br/>'), style)
    grid = [[''] * len(s['widths']) for _ in range(s['cells'][-1]['row'] + 1)]
    style = [(name, (0, 0), (-1, -1), value) for name, value in [('VALIGN', 'MIDDLE' if s['isMiddled'] else 'TOP'),
        ('TOPPADDING', s['padding']), ('BOTTOMPADDING', s['padding']), ('LEFTPADDING', 3), ('RIGHTPADDING', 3)]]
    for c in s['cells']:
        grid[c['row']][c['col']] = text(c['text'], c['align'])
        area = (c['col'], c['row']), (c['col'] + c['colSpan'] - 1, c['row'] + c['rowSpan'] - 1)
        if area[0] != area[1]: style.append(('SPAN', *area))
        if c['shade']: style.append(('BACKGROUND', *area, '#' + c['shade']))
        for side, name, at in [('top', 'LINEABOVE', 0), ('bottom', 'LINEBELOW', 1), ('left', 'LINEBEFORE', 0), ('right', 'LINEAFTER', 1)]:
            ends = [(x, area[at][1]) if side in ('top', 'bottom') else (area[at][0], y) for x, y in area]
            if c[side]: style.append((name, *ends, 0.5, 'gray'))
    table = Table(grid, [w * 4.6 for w in s['widths']], style=style, repeatRows=s['headRows'] * s['repeatsHead'])
    spaced = lambda parts: [one for part in parts for one in (part, Spacer(1, 10))]
    foot = lambda canvas, document: canvas.drawString(270, 35, 'Page %d' % document.page)
    story = spaced([text(s['title'], size=16), *map(text, s['before']), table, *map(text, s['after'])])[:-1]
    SimpleDocTemplate(s['name'] + '.pdf', leftMargin=60, rightMargin=60).build(story, onFirstPage=foot, onLaterPages=foot)
`;

async function reportlab(statements, folder) {
  const dressed = statements.map((one) => ({
    ...one,
    size: sizeOf(one),
    cells: one.cells.map((cell) => ({ ...cell, ...dressOf(one, cell) })),
  }));
  const input = JSON.stringify(dressed);
  await run('/usr/bin/python3', ['-c', reportlabScript], { cwd: folder, input, timeout: 600_000 });
}

function texOf(statement) {
  const { title, before, after, headRows, widths, padding, face, isMiddled, repeatsHead } = statement;
  const escaped = (text) => text.replace(/[#$%]/g, '\\$&').replaceAll('\n', '\\endgraf ');
  const cellOf = (cell) => {
    const { left, right, shade } = dressOf(statement, cell);
    const width = widths.slice(cell.col, cell.col + cell.colSpan).reduce((sum, part) => sum + part * 4.6, -8);
    const align = { l: 'raggedright', r: 'raggedleft', c: 'centering' }[cell.align];
    const column = `${left && cell.col === 0 ? '|' : ''}>{\\${align}\\arraybackslash}${isMiddled ? 'm' : 'p'}{${width}pt}${right ? '|' : ''}`;
    return `\\multicolumn{${cell.colSpan}}{${column}}{${shade && `\\cellcolor[HTML]{${shade.toUpperCase()}}`}${escaped(cell.text)}}`;
  };
  const rows = rowsOf(statement).map((row) => {
    const cells = row[0].col > 0 ? [{ ...row[0], col: 0, text: '' }, ...row] : row;
    const ruled = cells.filter((cell) => cell.rowSpan === 1 && dressOf(statement, cell).bottom);
    const below =
      ruled.length === cells.length
        ? '\\hline'
        : ruled.map(({ col, colSpan }) => `\\cline{${col + 1}-${col + colSpan}}`).join('');
    return `${dressOf(statement, row[0]).top ? '\\hline' : ''}${cells.map(cellOf).join(' & ')} \\\\ ${below}`;
  });
  if (repeatsHead) rows.splice(headRows, 0, '\\endhead');
  const paragraphs = (texts) => texts.map((text) => `${escaped(text)}\\par\\bigskip`).join('\n');
  return `\\documentclass{article}\\usepackage[margin=2cm]{geometry}\\usepackage{array,longtable}\\usepackage[table]{xcolor}
    \\parindent=0pt\\tabcolsep=4pt\\renewcommand{\\arraystretch}{${0.95 + padding / 10}}\\begin{document}\\section*{${title}}
    \\${{ sans: 'sf', serif: 'rm', mono: 'tt' }[face]}family\\fontsize{${sizeOf(statement)}}{${sizeOf(statement) * 1.2}}\\selectfont
    ${paragraphs(before)}\\begin{longtable}{${'l'.repeat(widths.length)}}${rows.join('\n')}\\end{longtable}${paragraphs(after)}\\end{document}`;
}

async function tex(statements, folder) {
  for (const statement of statements) {
    writeFileSync(join(folder, `${statement.name}.tex`), texOf(statement));
    await run('pdflatex', ['-interaction=batchmode', `${statement.name}.tex`], {
      cwd: folder,
      timeout: 60_000,
    });
  }
}

export const producers = { chromium, writer, reportlab, tex };
