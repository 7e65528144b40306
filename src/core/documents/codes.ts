import type { Block, Box, Page } from './document.ts';
import type { GreyPicture } from './ink.ts';

export interface Code {
  text: string;
  symbology: string;
  bbox: Box;
}

// The digits and guard bars of a retail code take this much of its length, beside and below it.
const retailMargin = 0.12;

/** Paints a code over with the paper beside it, so that it is not read as letters too. */
export function eraseCode({ width, height, pixels }: GreyPicture, { symbology, bbox }: Code): void {
  const isRetail = /^(?:EAN|UPC|ISBN)/.test(symbology) && bbox.width > bbox.height;
  const margin = isRetail ? Math.round(bbox.width * retailMargin) : 2;
  const [left, right] = [Math.max(0, bbox.x - margin), Math.min(width, bbox.x + bbox.width + margin)];
  const [top, bottom] = [Math.max(0, bbox.y - 2), Math.min(height, bbox.y + bbox.height + margin)];
  const paper = pixels[top * width + left] ?? 255;
  for (let row = top; row < bottom; row++) pixels.fill(paper, row * width + left, row * width + right);
}

/** Each code becomes a paragraph in its place, and replaces a caption that only repeats it. */
export function withCodes(page: Page, codes: Code[]): Page {
  const bare = (text: string): string => text.replace(/[\s*()]/g, '');
  const blocks = page.blocks.filter(({ text }) => !codes.some((code) => bare(code.text) === bare(text)));
  for (const code of codes.toSorted((one, other) => one.bbox.x - other.bbox.x)) {
    const block: Block = { type: 'paragraph', ...code, confidence: 1, lines: [] };
    const below = blocks.findIndex(({ bbox }) => bbox.y > code.bbox.y + code.bbox.height / 2);
    blocks.splice(below < 0 ? blocks.length : below, 0, block);
  }
  return { ...page, blocks };
}
