import type { Block, Box, Page } from './document.ts';
import type { GreyPicture } from './ink.ts';

export interface Barcode {
  text: string;
  symbology: string;
  bbox: Box;
}

// A retail barcode's digits and guard bars extend beside and below it by this fraction of its width.
const retailMargin = 0.12;

/** Paints over a barcode with the background colour, so that OCR does not read it as letters. */
export function eraseBarcode({ width, height, pixels }: GreyPicture, { symbology, bbox }: Barcode): void {
  const isRetail = /^(?:EAN|UPC|ISBN)/.test(symbology) && bbox.width > bbox.height;
  const margin = isRetail ? Math.round(bbox.width * retailMargin) : 2;
  const [left, right] = [Math.max(0, bbox.x - margin), Math.min(width, bbox.x + bbox.width + margin)];
  const [top, bottom] = [Math.max(0, bbox.y - 2), Math.min(height, bbox.y + bbox.height + margin)];
  const background = pixels[top * width + left] ?? 255;
  for (let row = top; row < bottom; row++) pixels.fill(background, row * width + left, row * width + right);
}

/**
 * Inserts each barcode's content as a paragraph at its position, and drops a caption that only repeats it.
 */
export function withBarcodes(page: Page, codes: Barcode[]): Page {
  const bare = (text: string): string => text.replace(/[\s*()]/g, '');
  const blocks = page.blocks.filter(({ text }) => !codes.some((code) => bare(code.text) === bare(text)));
  for (const code of codes.toSorted((one, other) => one.bbox.x - other.bbox.x)) {
    const block: Block = { type: 'paragraph', ...code, confidence: 1, lines: [] };
    const below = blocks.findIndex(({ bbox }) => bbox.y > code.bbox.y + code.bbox.height / 2);
    blocks.splice(below < 0 ? blocks.length : below, 0, block);
  }
  return { ...page, blocks };
}
