import { sum } from '../collections.ts';
import type { Block, Cell } from '../documents/document.ts';
import type { Rect } from '../documents/ink.ts';
import { boxOf, rounded, union } from '../geometry/rect.ts';
import type { Fragment } from './fragment.ts';
import { inReadingOrder } from './script.ts';

/** A block whose position in the reading order is not known yet. */
export interface DraftBlock extends Rect {
  type: Block['type'];
  text: string;
  lines: Fragment[];
  level?: number;
  cells?: Cell[];
  columns?: Rect[];
}

export function draftOf(type: Block['type'], text: string, lines: Fragment[]): DraftBlock {
  return { ...union(lines.flatMap((line) => line.words)), type, text, lines };
}

export function blockOf(draft: DraftBlock): Block {
  const { type, text, level, cells, columns } = draft;
  const words = draft.lines.flatMap((line) => line.words);
  const confidence =
    sum(words, (word) => word.confidence * word.text.length) / sum(words, (word) => word.text.length);
  const lines = draft.lines.map((line) => ({
    text: line.text,
    bbox: boxOf(union(line.words)),
    words: inReadingOrder(line.words).map((word) => ({
      text: word.text,
      bbox: boxOf(word),
      confidence: rounded(word.confidence),
    })),
  }));
  return {
    type,
    text,
    bbox: boxOf(draft),
    confidence: rounded(confidence),
    ...(level && { level }),
    ...(cells && { cells }),
    ...(columns && { columns: columns.map(boxOf) }),
    lines,
  };
}
