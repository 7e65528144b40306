import type { Block, Cell } from '../document.ts';
import { collapseWhitespace, listItem, markupBlock, tableBlock } from './blocks.ts';
import { createNumbering } from './docx-numbering.ts';
import { attribute, childAt, childrenNamed, localName, valueAt, type XmlNode } from './xml.ts';

/** The root element of each part that the package has. */
export type DocxParts = Partial<
  Record<'document' | 'styles' | 'numbering' | 'footnotes' | 'endnotes', XmlNode>
>;

// Skips tracked deletions, the fallback copy of each drawing, and properties (whose tab stops are not tabs).
const skippedElements = /^(?:del|moveFrom|Fallback|pPr|rPr)$/;
const characters = new Map(Object.entries({ tab: '\t', ptab: '\t', br: '\n', cr: '\n', noBreakHyphen: '-' }));
const codeStyle = /\b(?:source ?code|code|preformatted|verbatim)\b/i;
const codeFont = /mono\b|courier|consolas|menlo|monaco|lucida console|\bcode\b/i;
const [maxStyleDepth, maxListDepth, bodyOutlineLevel] = [10, 8, 9];

export function docxBlocks(parts: DocxParts): Block[] {
  const styles = new Map(
    childrenNamed(parts.styles, 'style').map((node) => [attribute(node, 'styleId'), node]),
  );
  const nextMarker = createNumbering(parts.numbering);

  function paragraphBlock(paragraph: XmlNode): Block {
    const styleId = valueAt(paragraph, 'pPr', 'pStyle');
    const styleChain = [paragraph];
    for (let id = styleId; id && styleChain.length < maxStyleDepth; id = valueAt(styles.get(id), 'basedOn'))
      styleChain.push(styles.get(id) ?? {});
    const inherited = (...path: string[]): string | undefined =>
      styleChain.map((node) => valueAt(node, 'pPr', ...path)).find((value) => value !== undefined);
    // A style's id is translated with Word's interface; its name is not.
    const styleName = valueAt(styles.get(styleId), 'name') ?? styleId ?? '';
    const text = textOf(paragraph);

    const named = /^(?:heading ?([1-9])|title)$/i.exec(styleName);
    const outline = named ? Number(named[1] ?? 1) - 1 : Number(inherited('outlineLvl'));
    if (Number.isInteger(outline) && outline >= 0 && outline < bodyOutlineLevel)
      return markupBlock('heading', collapseWhitespace(text), { level: outline + 1 });
    const depth = Math.min(count(inherited('numPr', 'ilvl')), maxListDepth);
    const marker = nextMarker(inherited('numPr', 'numId') ?? '', depth);
    // Word's own "List Bullet 2" is the top level of a separate list, only indented further.
    const indent = Math.max(depth, Number(/^list \w+ ([2-5])$/i.exec(styleName)?.[1] ?? 1) - 1);
    if (marker && collapseWhitespace(text))
      return markupBlock('list', listItem(indent, marker, collapseWhitespace(text)));
    const runs = descendants(paragraph, /^r$/);
    const isMonospaced = (run: XmlNode): boolean =>
      codeFont.test(attribute(childAt(run, 'rPr', 'rFonts'), 'ascii') ?? '');
    if (codeStyle.test(styleName) || (runs.length > 0 && runs.every(isMonospaced)))
      return markupBlock('code', text.trimEnd());
    return markupBlock('paragraph', collapseWhitespace(text));
  }

  function cellsOf(table: XmlNode): Cell[] {
    const cells: Cell[] = [];
    const above = new Map<number, Cell>();
    for (const [row, rowNode] of descendants(table, /^tr$/).entries()) {
      let col = count(valueAt(rowNode, 'trPr', 'gridBefore'));
      for (const node of descendants(rowNode, /^tc$/)) {
        const colSpan = count(valueAt(node, 'tcPr', 'gridSpan')) || 1;
        const merge = childAt(node, 'tcPr', 'vMerge');
        const merged = merge && attribute(merge, 'val') !== 'restart' ? above.get(col) : undefined;
        const texts = blocksIn(node).map(({ text }) => text);
        const cell = merged ?? { row, col, rowSpan: 1, colSpan, text: collapseWhitespace(texts.join(' ')) };
        if (merged) merged.rowSpan = row - merged.row + 1;
        else cells.push(cell);
        above.set(col, cell);
        col += colSpan;
      }
    }
    return cells;
  }

  function blocksIn(parent: XmlNode): Block[] {
    return descendants(parent, /^(?:p|tbl)$/).flatMap((node) =>
      localName(node.name) === 'tbl'
        ? tableBlock(cellsOf(node))
        : [paragraphBlock(node), ...descendants(node, /^txbxContent$/).flatMap(blocksIn)],
    );
  }

  return joinLines([parts.document, parts.footnotes, parts.endnotes].flatMap((part) => blocksIn(part ?? {})));
}

/** Finds the outermost matching elements, looking through content controls, links and tracked insertions. */
function descendants({ children = [] }: XmlNode, names: RegExp): XmlNode[] {
  return children.flatMap((child) => {
    const name = localName(child.name);
    if (names.test(name)) return child;
    return skippedElements.test(name) ? [] : descendants(child, names);
  });
}

function textOf(paragraph: XmlNode): string {
  // Text boxes are matched only to stop the search from entering them. `blocksIn` reads their text.
  const pieces = descendants(paragraph, /^(?:t|p?tab|br|cr|noBreakHyphen|txbxContent)$/);
  return pieces
    .map(({ name, text }) => (localName(name) === 't' ? text : characters.get(localName(name))))
    .join('');
}

/** Merges consecutive list or code paragraphs into one block, because Word stores each line separately. */
function joinLines(blocks: Block[]): Block[] {
  const joined: Block[] = [];
  for (const block of blocks) {
    const last = joined.at(-1);
    if (last?.type === block.type && /list|code/.test(block.type)) last.text += `\n${block.text}`;
    else joined.push(block);
  }
  return joined;
}

function count(value: string | undefined): number {
  return Math.max(0, Math.trunc(Number(value)) || 0);
}
