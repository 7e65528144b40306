import type { Block } from '../documents/document.ts';
import type { InkWord, PageInk } from '../documents/ink.ts';
import { boxOf, byLeft, byTop, centreY, union } from './geometry.ts';

/** A paragraph for each row of words. */
export function layOut(ink: PageInk): Block[] {
  const rows: InkWord[][] = [];
  for (const word of ink.words.toSorted(byTop)) {
    const row = rows.at(-1);
    if (row?.[0] && centreY(word) < row[0].bottom) row.push(word);
    else rows.push([word]);
  }
  return rows.map((row) => {
    const words = row
      .sort(byLeft)
      .map((word) => ({ text: word.text, bbox: boxOf(word), confidence: word.confidence }));
    const text = words.map((word) => word.text).join(' ');
    const bbox = boxOf(union(row));
    const confidence = row.reduce((sum, word) => sum + word.confidence, 0) / row.length;
    return { type: 'paragraph', text, bbox, confidence, lines: [{ text, bbox, words }] };
  });
}
