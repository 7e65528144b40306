import type { GreyPicture, Rect } from '../../documents/ink.ts';
import { centreX, centreY, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Columns } from './columns.ts';

/**
 * Sets the columns again as rows, for a model that knows only horizontal text. Each character lands where it would if
 * the picture were turned anticlockwise, but stays upright.
 */
export function setAsRows({ width, height, pixels }: GreyPicture, { paper, cells }: Columns): GreyPicture {
  const rows = { width: height, height: width, pixels: new Uint8Array(pixels.length).fill(paper) };
  for (const { square, ink } of cells) {
    const { isTurned, right, down } = horizontalFormOf(square, ink);
    const [shiftX, shiftY] = [
      Math.round(centreY(square) - centreX(square) + right),
      Math.round(width - centreX(square) - centreY(square) + down),
    ];
    // A pixel more on each side, for the faint edges of the strokes.
    for (
      let y = Math.max(0, square.top, ink.top - 1);
      y < Math.min(height, square.bottom, ink.bottom + 1);
      y++
    )
      for (let x = Math.max(0, ink.left - 1); x < Math.min(width, ink.right + 1); x++) {
        const [toX, toY] = isTurned ? [y, width - 1 - x] : [x + shiftX, y + shiftY];
        if (toX >= 0 && toX < height && toY >= 0 && toY < width)
          rows.pixels[toY * height + toX] = pixels[y * width + x] as number;
      }
  }
  return rows;
}

/** In a column, dashes and brackets are turned, and stops, commas and small kana stand at the top right of their square. */
function horizontalFormOf(square: Rect, ink: Rect): { isTurned: boolean; right: number; down: number } {
  const em = widthOf(square);
  const [wide, tall] = [widthOf(ink) / em, heightOf(ink) / em];
  const [x, y] = [(centreX(ink) - centreX(square)) / em, (centreY(ink) - centreY(square)) / em];
  const isDash = wide < 0.25 && tall > 0.7;
  const isBracket = wide > 0.55 && tall < 0.45 && Math.abs(y) > 0.2;
  const isStop = wide < 0.45 && tall < 0.45 && x > 0.15;
  const isSmall = wide < 0.8 && tall < 0.8 && x > 0.07;
  const [toX, toY] = isStop ? [-0.3, 0.33] : isSmall ? [0, 0.5 - tall / 2] : [x, y];
  return { isTurned: isDash || isBracket, right: (toX - x) * em, down: (toY - y) * em };
}
