import { HubError } from '#core/errors.ts';

// How far apart a picture's width and height may stand in its dictionary.
const reach = 400;

/**
 * pdf.js leaves out a picture past its limit silently. This finds one in the file itself, where a picture's
 * dictionary is never compressed or encrypted.
 */
export function refuseOversizePicture({ buffer, byteOffset, length }: Uint8Array, maxPixels: number): void {
  const file = Buffer.from(buffer, byteOffset, length);
  for (let at = file.indexOf('/Width'); at >= 0; at = file.indexOf('/Width', at + 1)) {
    const before = file
      .toString('latin1', Math.max(0, at - reach), at)
      .split('obj')
      .at(-1);
    const [after = ''] = file.toString('latin1', at, at + reach).split('stream');
    const width = Number(/^\/Width\s+(\d+)/.exec(after)?.[1]);
    const height = Number(/\/Height\s+(\d+)/.exec(before + after)?.[1]);
    if (width * height > maxPixels) {
      throw new HubError(
        'too_large',
        `A picture in the PDF is too large: ${width} by ${height} pixels, and the limit is ${maxPixels} in all. Scan it at a lower resolution, or raise localOcr.maxPixels.`,
      );
    }
  }
}
