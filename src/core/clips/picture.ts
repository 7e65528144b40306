/** In order of preference: lossless formats that keep transparency come first. */
export const pictureExtensions = {
  'image/png': '.png',
  'image/webp': '.webp',
  'image/gif': '.gif',
  'image/tiff': '.tiff',
  'image/jpeg': '.jpg',
  'image/bmp': '.bmp',
  'image/svg+xml': '.svg',
} as const;

export type PictureType = keyof typeof pictureExtensions;

export const pictureTypes = Object.keys(pictureExtensions) as PictureType[];

const bitmapHeaderSizes = [12, 16, 40, 52, 56, 64, 108, 124];

/** Detects a raster format from its magic bytes, because declared types and file names are often wrong. */
export function sniffPicture(bytes: Uint8Array): PictureType | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  if (head.startsWith('\x89PNG\r\n\x1a\n')) return 'image/png';
  if (head.startsWith('\xff\xd8\xff')) return 'image/jpeg';
  if (head.startsWith('GIF87a') || head.startsWith('GIF89a')) return 'image/gif';
  if (head.startsWith('RIFF') && head.endsWith('WEBP')) return 'image/webp';
  if (['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].includes(head.slice(0, 4))) return 'image/tiff';
  if (head.startsWith('BM') && bitmapHeaderSizes.includes(bytes[14] ?? 0) && bytes[15] === 0)
    return 'image/bmp';
  return undefined;
}
