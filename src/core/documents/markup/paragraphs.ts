// Turns a word processor's paragraphs into blocks.
import type { Block } from '../document.ts';
import { collapseWhitespace, listItem, markupBlock } from './blocks.ts';

interface Paragraph {
  text: string;
  styleName?: string;
  /** From 1, for a heading. */
  level?: number;
  /** A list item's label as displayed, or `-` for any bullet. */
  marker?: string;
  depth?: number;
  /** The font of each of its runs. */
  fonts?: string[];
}

const codeStyle = /\b(?:source ?code|code|preformatted|verbatim)\b/i;
const codeFont = /mono\b|courier|consolas|menlo|monaco|lucida console|\bcode\b/i;
const maxListDepth = 8;

export function paragraphBlock({ text, styleName = '', marker, fonts = [], ...more }: Paragraph): Block {
  const words = collapseWhitespace(text);
  const named = /^(?:heading ?([1-9])|title)$/i.exec(styleName);
  const level = named ? Number(named[1] ?? 1) : more.level;
  if (level)
    return markupBlock('heading', marker && marker !== '-' && words ? `${marker} ${words}` : words, {
      level,
    });
  // Word's own "List Bullet 2" is the top level of a separate list, only indented further.
  const depth = Math.max(more.depth ?? 0, Number(/^list \w+ ([2-5])$/i.exec(styleName)?.[1] ?? 1) - 1);
  if (marker && words) return markupBlock('list', listItem(Math.min(depth, maxListDepth), marker, words));
  if (codeStyle.test(styleName) || (fonts.length > 0 && fonts.every((font) => codeFont.test(font))))
    return markupBlock('code', text.trimEnd());
  return markupBlock('paragraph', text.includes('\n') ? linesOf(text.split('\n')) : words);
}

/** The text of a table's cell, with a line for each of its paragraphs. */
export function cellText(blocks: Block[]): string {
  return linesOf(blocks.flatMap(({ text }) => text.split('\n')));
}

function linesOf(lines: string[]): string {
  return lines.map(collapseWhitespace).filter(Boolean).join('\n');
}

/** Merges consecutive list or code paragraphs into one block, because editors store each line separately. */
export function joinLines(blocks: Block[]): Block[] {
  const joined: Block[] = [];
  for (const block of blocks) {
    const last = joined.at(-1);
    if (last?.type === block.type && /list|code/.test(block.type)) last.text += `\n${block.text}`;
    else joined.push(block);
  }
  return joined;
}

/** A note or a comment, with its mark and author before it. Nothing if it is empty. */
export function labelled(mark: string, blocks: Block[], author?: string): Block[] {
  const [first, ...rest] = blocks.filter(({ text }) => text);
  const label = author?.trim() ? `${mark} ${author.trim()}:` : mark;
  if (!first) return [];
  return first.type === 'paragraph'
    ? [{ ...first, text: `${label} ${first.text}` }, ...rest]
    : [markupBlock('paragraph', label), first, ...rest];
}

/** What the pages have above or below their text. Sections repeat it, and a number by itself is a page's. */
export function pageMargin(kind: string, blocks: Block[]): Block[] {
  const distinct = new Map(blocks.map((block) => [block.text, block]));
  return labelled(
    `[page ${kind}]`,
    [...distinct.values()].filter(({ text }) => !/^\d*$/.test(text)),
  );
}
