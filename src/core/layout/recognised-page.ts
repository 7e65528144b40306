import type { Page } from '../documents/document.ts';
import type { Recognised } from '../documents/ink.ts';
import { rounded } from '../geometry/rect.ts';
import { layOut } from './page.ts';
import { compose, rotationMatrix, transformBlock } from './transform.ts';

/**
 * Lays out an OCR result and maps its boxes back onto the upright, skewed picture. `scale` is page units per
 * pixel.
 */
export function pageFromRecognised(recognised: Recognised, number: number, scale: number): Page {
  const { width, height, rotation, skew } = recognised;
  const size = { width: rounded(width * scale), height: rounded(height * scale) };
  const toPage = compose([scale, 0, 0, scale, 0, 0], rotationMatrix(skew, width / 2, height / 2));
  const blocks = layOut(recognised).map((block) => transformBlock(block, toPage, size));
  return { number, ...size, rotation, method: 'ocr', blocks };
}
