// The text of shapes and their tables in DrawingML: ECMA-376, part 1, section 21.1.
import { linearTextOf } from '../../../formulas/formula.ts';
import { formulaFromWord } from '../../../formulas/from-word.ts';
import type { Block, Cell } from '../../document.ts';
import { checkTableSize, tableBlock } from '../blocks.ts';
import { numberLabel } from '../number-styles.ts';
import { cellText, joinLines, paragraphBlock } from '../paragraphs.ts';
import { joinRuns, type Run, textInFont } from '../runs.ts';
import {
  attribute,
  childAt,
  childrenNamed,
  countOf,
  descendants,
  isNamed,
  isTrue,
  type XmlNode,
} from '../xml.ts';
import { addressOf, type Part } from './parts.ts';

const numberStyles = new Map(
  Object.entries({
    arabic: 'decimal',
    alphaLc: 'lowerLetter',
    alphaUc: 'upperLetter',
    romanLc: 'lowerRoman',
    romanUc: 'upperRoman',
    circleNumDb: 'decimalEnclosedCircle',
  }),
);
const maxDepth = 8;

/** `inherited` are the list styles that the shape takes from a layout and a master, nearest first. */
export function textBodyBlocks(part: Part, body: XmlNode | undefined, inherited: XmlNode[] = []): Block[] {
  const listStyles = [childAt(body, 'lstStyle'), ...inherited];
  const counts: ({ kind: string; number: number } | undefined)[] = [];

  function markerOf(properties: XmlNode | undefined, depth: number): string | undefined {
    const bullet = [properties, ...listStyles.map((style) => childAt(style, `lvl${depth + 1}pPr`))]
      .map((level) => descendants(level, /^bu(?:None|AutoNum|Char|Blip)$/)[0])
      .find(Boolean);
    const before = counts.splice(depth)[0];
    if (!isNamed(bullet, 'buAutoNum')) return bullet && !isNamed(bullet, 'buNone') ? '-' : undefined;
    const [type, start] = [attribute(bullet, 'type') ?? '', countOf(attribute(bullet, 'startAt')) || 1];
    const number = before?.kind === type + start ? before.number + 1 : start;
    counts[depth] = { kind: type + start, number };
    const [, style = '', ending] = /^(.*?)(ParenBoth|ParenR|Period|Plain|)$/.exec(type) ?? [];
    const label = numberLabel(number, numberStyles.get(style) ?? style, part.references.skip);
    return { ParenBoth: `(${label})`, ParenR: `${label})`, Period: `${label}.` }[ending ?? ''] ?? label;
  }

  const blocks = childrenNamed(body, 'p').flatMap((paragraph) => {
    const runs = descendants(paragraph, /^(?:r|fld|br|oMath)$/).map((node) => runOf(part, node));
    const text = joinRuns(runs, part.references);
    if (!text.trim()) return [];
    const properties = childAt(paragraph, 'pPr');
    const depth = Math.min(countOf(attribute(properties, 'lvl')), maxDepth);
    return paragraphBlock({ text, depth, marker: markerOf(properties, depth) });
  });
  return joinLines(blocks);
}

function runOf(part: Part, node: XmlNode): Run {
  if (isNamed(node, 'br')) return { text: '\n' };
  if (isNamed(node, 'oMath')) return { text: linearTextOf(formulaFromWord(node)) };
  const properties = childAt(node, 'rPr');
  const font = (name: string): string | undefined => attribute(childAt(properties, name), 'typeface');
  const shift = Number.parseFloat(attribute(properties, 'baseline') ?? '');
  const text = (childAt(node, 't')?.text ?? '').replace(/[\uf020-\uf0ff]+/g, (symbols) =>
    textInFont(symbols, font('sym')),
  );
  return {
    text: textInFont(text, font('latin')),
    position: shift > 0 ? 'superscript' : shift < 0 ? 'subscript' : undefined,
    isStruck: /^(?:sng|dbl)/.test(attribute(properties, 'strike') ?? ''),
    url: addressOf(part, childAt(properties, 'hlinkClick')),
  };
}

export function drawingTable(part: Part, table: XmlNode): Block {
  const rows = childrenNamed(table, 'tr');
  const cells = rows.flatMap((line, row) =>
    childrenNamed(line, 'tc').flatMap((node, col): Cell[] => {
      if (isTrue(attribute(node, 'hMerge')) || isTrue(attribute(node, 'vMerge'))) return [];
      const rowSpan = Math.min(countOf(attribute(node, 'rowSpan')) || 1, rows.length - row);
      const colSpan = countOf(attribute(node, 'gridSpan')) || 1;
      checkTableSize(rows.length, col + colSpan);
      return [{ row, col, rowSpan, colSpan, text: cellText(textBodyBlocks(part, childAt(node, 'txBody'))) }];
    }),
  );
  return tableBlock(cells);
}
