import type { Block, Page } from '../documents/document.ts';
import type { InkWord, Recognised, Rect } from '../documents/ink.ts';
import { boxOf, rounded, union, widthOf } from '../geometry/rect.ts';
import { best, sum } from '../ocr/statistics.ts';
import { blockOf, draftOf } from './draft.ts';
import { layOut } from './page.ts';
import { spaceBetween } from './script.ts';
import { rotationMatrix, transformBlock, transformRect } from './transform.ts';

/**
 * Lays out an OCR result and maps its boxes back onto the upright, skewed picture. `scale` is page units per
 * pixel.
 */
export function pageFromRecognised(recognised: Recognised, number: number, scale: number): Page {
  const { width, height, rotation, skew, unflatten, slanted = [] } = recognised;
  const size = { width: rounded(width * scale), height: rounded(height * scale) };
  const unskew = rotationMatrix(skew, width / 2, height / 2);
  const toPage = (rect: Rect): Rect =>
    transformRect(unflatten?.(rect) ?? transformRect(rect, unskew), [scale, 0, 0, scale, 0, 0]);
  const blocks = [...layOut(recognised), ...slanted.map(slantedBlock)].map((block) =>
    transformBlock(block, toPage, size),
  );
  return { number, ...size, rotation, method: 'ocr', blocks, ...unreadOf(recognised, toPage) };
}

/** The fields of a page that tell what could not be read. Empty when everything was. */
export function unreadOf(
  { unreadable = [], foreign = [] }: Recognised,
  toPage: (rect: Rect) => Rect,
): Pick<Page, 'unreadable' | 'foreignScript'> {
  if (unreadable.length === 0) return {};
  // Chinese characters are read without a language, and in Japanese the kana beside them tell which it is.
  const named = foreign.filter(({ script }) => script !== 'Han');
  const widthIn = (script: string): number =>
    sum(named.filter((word) => word.script === script).map(widthOf));
  const foreignScript = best([...new Set(named.map(({ script }) => script))], widthIn);
  return {
    unreadable: unreadable.map((rect) => boxOf(toPage(rect))),
    ...(foreignScript && { foreignScript }),
  };
}

/** A line at an angle to the page has no place in its order, and follows the rest as a paragraph. */
export function slantedBlock(words: InkWord[]): Block {
  const text = words.reduce(
    (before, word) => before + (before && spaceBetween(before, word.text)) + word.text,
    '',
  );
  return blockOf(draftOf('paragraph', text, [{ ...union(words), words, text, size: 0 }]));
}
