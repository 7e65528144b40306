// What a cell of an XLSX shows.
import { HubError } from '../../../errors.ts';
import { joinRuns, type RunStyle, styledText, textInFont } from '../runs.ts';
import { detached } from '../sheets.ts';
import {
  attribute,
  byAttribute,
  childAt,
  childrenNamed,
  countOf,
  isNamed,
  isTrue,
  valueAt,
  type XmlNode,
} from '../xml.ts';
import {
  builtInFormat,
  daysTo1904,
  formattedText,
  type NumberFormat,
  numberFormat,
} from './number-formats.ts';
import type { Part } from './parts.ts';

interface CellStyle extends RunStyle {
  code: string;
  format: NumberFormat;
  font?: string;
}

const [maxSharedStrings, maxSharedCharacters] = [5_000_000, 100_000_000];
const [msPerDay, serialOf1970] = [86_400_000, 25_569];

export async function createCellReader(workbook: Part): Promise<(cell: XmlNode) => string> {
  const { zip, references } = workbook;
  const countsFrom1904 = isTrue(attribute(childAt(workbook.root, 'workbookPr'), 'date1904'));
  const styles = cellStyles(await zip.xml(workbook.targets('styles')[0] ?? 'xl/styles.xml'), countsFrom1904);
  const plain: CellStyle = { code: '', format: numberFormat('') };
  const shared: string[] = [];
  // A string in runs has fonts of its own, which replace the cell's.
  const inRuns = new Set<number>();
  let characters = 0;
  await zip.xml(workbook.targets('sharedStrings')[0] ?? 'xl/sharedStrings.xml', (node) => {
    if (!isNamed(node, 'si')) return false;
    const text = detached(richText(workbook, node));
    if (childAt(node, 'r')) inRuns.add(shared.length);
    characters += text.length;
    if (shared.push(text) > maxSharedStrings || characters > maxSharedCharacters)
      throw new HubError(
        'too_large',
        'It has more than 5 million cells or 100 million characters. Split it.',
      );
    return true;
  });

  function shownValue(cell: XmlNode, { code, format, font }: CellStyle): string {
    const [type, value] = [cell.attributes?.t, childAt(cell, 'v')?.text];
    const text = (given: string): string => formattedText(code, textInFont(given, font));
    if (type === 'inlineStr')
      return text(detached(richText(workbook, childAt(cell, 'is') ?? {}) || (value ?? '')));
    if (!value) {
      // A program that is not a spreadsheet writes formulas without working them out.
      const formula = type === 'str' && childAt(cell, 'v') ? undefined : childAt(cell, 'f');
      if (formula) references.skip('the results of some formulas (not in the file)');
      return formula?.text ? `=${formula.text}` : '';
    }
    if (type === 's' && shared[Number(value)] === undefined)
      references.skip('the text of some cells (not in the file)');
    if (type === 's') return text(shared[Number(value)] ?? '');
    if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE';
    if (type === 'str' || type === 'e') return text(detached(unescapeText(value)));
    const number =
      type === 'd'
        ? Date.parse(value.replace(/T[\d:.]+$/, '$&Z')) / msPerDay +
          serialOf1970 -
          (countsFrom1904 ? daysTo1904 : 0)
        : Number(value);
    return Number.isFinite(number) ? format(number) : value;
  }

  return (cell) => {
    const style = styles[Number(cell.attributes?.s ?? 0)] ?? plain;
    const text = shownValue(cell, style);
    if (!style.isStruck && !style.position) return text;
    const hasRuns =
      cell.attributes?.t === 's' ? inRuns.has(Number(childAt(cell, 'v')?.text)) : childAt(cell, 'is', 'r');
    return hasRuns ? text : styledText({ ...style, text });
  };
}

/** A string, with the styles of its runs and without its phonetic guide. */
export function richText({ references }: Part, node: XmlNode): string {
  const runs = childrenNamed(node, 'r').map((run) => {
    const font = childAt(run, 'rPr');
    return { ...fontStyle(font), text: textInFont(childAt(run, 't')?.text ?? '', valueAt(font, 'rFont')) };
  });
  const text = childAt(node, 't')?.text ?? '';
  return unescapeText(runs.length > 0 ? text + joinRuns(runs, references) : text);
}

function unescapeText(text: string): string {
  return text
    .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, '\n');
}

function fontStyle(font: XmlNode | undefined): RunStyle {
  const [strike, position] = [childAt(font, 'strike'), valueAt(font, 'vertAlign')];
  return {
    isStruck: strike && isTrue(attribute(strike, 'val') ?? '1'),
    position: position === 'baseline' ? undefined : position,
  };
}

function cellStyles(styles: XmlNode | undefined, countsFrom1904: boolean): CellStyle[] {
  const codes = byAttribute(childrenNamed(childAt(styles, 'numFmts'), 'numFmt'), 'numFmtId');
  const fonts = childrenNamed(childAt(styles, 'fonts'), 'font');
  return childrenNamed(childAt(styles, 'cellXfs'), 'xf').map((node) => {
    const id = attribute(node, 'numFmtId');
    const code = attribute(codes.get(id), 'formatCode') ?? builtInFormat(countOf(id));
    const font = fonts[countOf(attribute(node, 'fontId'))];
    return {
      ...fontStyle(font),
      font: valueAt(font, 'name'),
      code,
      format: numberFormat(code, countsFrom1904),
    };
  });
}
