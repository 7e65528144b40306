import type { Block, Cell } from '../document.ts';
import { listLabel } from '../list-labels.ts';
import { collapseWhitespace, listItem, markupBlock, tableBlock } from './blocks.ts';
import { createNumbering } from './docx-numbering.ts';
import { textOf } from './docx-text.ts';
import { attribute, childAt, childrenNamed, descendants, localName, valueAt, type XmlNode } from './xml.ts';

/** The root element of each part that the package has. */
export type DocxParts = Partial<
  Record<'document' | 'styles' | 'numbering' | 'footnotes' | 'endnotes' | 'comments', XmlNode>
>;

const codeStyle = /\b(?:source ?code|code|preformatted|verbatim)\b/i;
const codeFont = /mono\b|courier|consolas|menlo|monaco|lucida console|\bcode\b/i;
const [maxStyleDepth, maxListDepth, bodyOutlineLevel] = [10, 8, 9];

export function docxBlocks(parts: DocxParts): Block[] {
  const styles = new Map(
    childrenNamed(parts.styles, 'style').map((node) => [attribute(node, 'styleId'), node]),
  );
  const nextMarker = createNumbering(parts.numbering);

  /** The ids of the notes of each kind, in the order in which the text refers to them. */
  const referred: Record<string, Map<string, number>> = {
    footnote: new Map(),
    endnote: new Map(),
    comment: new Map(),
  };

  function styleChain(first: string | undefined): XmlNode[] {
    const chain: XmlNode[] = [];
    for (let id = first; id && chain.length < maxStyleDepth; id = valueAt(styles.get(id), 'basedOn'))
      chain.push(styles.get(id) ?? {});
    return chain;
  }

  function markOf(kind: string, id: string): string {
    const numbers = Object.hasOwn(referred, kind) ? referred[kind] : undefined;
    if (!numbers) return '';
    const number = numbers.get(id) ?? numbers.size + 1;
    numbers.set(id, number);
    return kind === 'comment' ? `[comment ${number}]` : `[${listLabel(number, kind === 'endnote' && 'i')}]`;
  }

  function notesOf(kind: 'footnote' | 'endnote' | 'comment'): Block[] {
    return childrenNamed(parts[`${kind}s`], kind).flatMap((note) => {
      const [first, ...rest] = blocksIn(note).filter(({ text }) => text);
      if (!first) return [];
      const author = attribute(note, 'author');
      const label = markOf(kind, attribute(note, 'id') ?? '') + (author ? ` ${author}:` : '');
      return first.type === 'paragraph'
        ? [{ ...first, text: `${label} ${first.text}` }, ...rest]
        : [markupBlock('paragraph', label), first, ...rest];
    });
  }

  function paragraphBlock(paragraph: XmlNode): Block {
    const styleId = valueAt(paragraph, 'pPr', 'pStyle');
    const chain = [paragraph, ...styleChain(styleId)];
    const inherited = (...path: string[]): string | undefined =>
      chain.map((node) => valueAt(node, 'pPr', ...path)).find((value) => value !== undefined);
    // A style's id is translated with Word's interface; its name is not.
    const styleName = valueAt(styles.get(styleId), 'name') ?? styleId ?? '';
    const text = textOf(paragraph, { styleChain, markOf });

    const named = /^(?:heading ?([1-9])|title)$/i.exec(styleName);
    const outline = named ? Number(named[1] ?? 1) - 1 : Number(inherited('outlineLvl'));
    const depth = Math.min(count(inherited('numPr', 'ilvl')), maxListDepth);
    const marker = nextMarker(inherited('numPr', 'numId') ?? '', depth);
    if (Number.isInteger(outline) && outline >= 0 && outline < bodyOutlineLevel) {
      const numbered = marker && marker !== '-' && text.trim() ? `${marker} ${text}` : text;
      return markupBlock('heading', collapseWhitespace(numbered), { level: outline + 1 });
    }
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
    return descendants(parent, /^(?:p|tbl|altChunk)$/).flatMap((node) => {
      const name = localName(node.name);
      if (name === 'altChunk') return markupBlock('paragraph', '[An embedded document, not read]');
      if (name === 'tbl') return tableBlock(cellsOf(node));
      return [paragraphBlock(node), ...descendants(node, /^txbxContent$/).flatMap(blocksIn)];
    });
  }

  return joinLines([
    ...blocksIn(parts.document ?? {}),
    ...notesOf('footnote'),
    ...notesOf('endnote'),
    ...notesOf('comment'),
  ]);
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
