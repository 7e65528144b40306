import type { GreyPicture } from '#core/documents/ink.ts';

const [width, lineHeight] = [200, 20];

/** Rows of letter-sized loops and stems, which take the same path through the code as real text. */
export function warmUpPicture(lines: number): GreyPicture {
  const height = lineHeight * (lines + 1);
  const pixels = new Uint8Array(width * height).fill(255);
  for (let baseline = lineHeight; baseline < height; baseline += lineHeight) {
    for (let [letter, left] = [0, 10]; left < width - 20; left += ++letter % 5 ? 7 + (letter % 2) : 13) {
      for (let y = baseline - (letter % 3 ? 7 : 10); y < baseline; y++) pixels[y * width + left] = 0;
      for (let y = baseline - 7; y < baseline; y++) pixels[y * width + left + 4] = 0;
      for (const y of [baseline - 7, baseline - 1]) pixels.fill(0, y * width + left, y * width + left + 4);
    }
  }
  return { width, height, pixels };
}
