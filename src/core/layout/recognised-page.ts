import type { Block, Page } from '../documents/document.ts';
import type { InkWord, Recognised, Rect } from '../documents/ink.ts';
import { boxOf, rounded, union } from '../geometry/rect.ts';
import { blockOf, draftOf } from './draft.ts';
import { layOut } from './page.ts';
import { spaceBetween } from './script.ts';
import { rotationMatrix, transformBlock, transformRect } from './transform.ts';

/**
 * Lays out an OCR result and maps its boxes back onto the upright, skewed picture. `scale` is page units per
 * pixel.
 */
export function pageFromRecognised(recognised: Recognised, number: number, scale: number): Page {
  const { width, height, rotation, skew, unflatten, slanted = [], unreadable = [] } = recognised;
  const size = { width: rounded(width * scale), height: rounded(height * scale) };
  const unskew = rotationMatrix(skew, width / 2, height / 2);
  const toPage = (rect: Rect): Rect =>
    transformRect(unflatten?.(rect) ?? transformRect(rect, unskew), [scale, 0, 0, scale, 0, 0]);
  const blocks = [...layOut(recognised), ...slanted.map(slantedBlock)].map((block) =>
    transformBlock(block, toPage, size),
  );
  const page: Page = { number, ...size, rotation, method: 'ocr', blocks };
  return unreadable.length > 0
    ? { ...page, unreadable: unreadable.map((rect) => boxOf(toPage(rect))) }
    : page;
}

/** A line at an angle to the page has no place in its order, and follows the rest as a paragraph. */
function slantedBlock(words: InkWord[]): Block {
  const text = words.reduce(
    (before, word) => before + (before && spaceBetween(before, word.text)) + word.text,
    '',
  );
  return blockOf(draftOf('paragraph', text, [{ ...union(words), words, text, size: 0 }]));
}
