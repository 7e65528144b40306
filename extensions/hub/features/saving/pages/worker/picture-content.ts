import type { Picture } from '#core/clips/clip.ts';
import { pictureExtensions, sniffPicture } from '#core/clips/picture.ts';

export interface ShownPicture {
  bytes: Uint8Array;
  extension: string;
  /** In CSS pixels, for a drawing that was rendered larger than it is shown. */
  width?: number;
}

const maxDrawingSide = 2800;
const limitInputPixels = 100_000_000;

/**
 * Identifies a picture by its bytes, and returns it in a format that browsers show and that cannot run
 * script. Returns undefined for anything else.
 */
export async function shownPicture(bytes: Uint8Array): Promise<ShownPicture | undefined> {
  const type = sniffPicture(bytes);
  if (type && type !== 'image/tiff') return { bytes, extension: pictureExtensions[type] };
  if (isAvif(bytes)) return { bytes, extension: '.avif' };
  if (!type && !isSvg(bytes)) return undefined;
  const { default: sharp } = await import('sharp');
  try {
    if (type) return { bytes: await sharp(bytes, { limitInputPixels }).png().toBuffer(), extension: '.png' };
    // SVG is rasterised, so that it cannot run or load anything. Given bytes and no path, librsvg follows
    // only data: addresses.
    const { width, height } = await sharp(bytes, { limitInputPixels }).metadata();
    const density = Math.max(1, 72 * Math.min(2, maxDrawingSide / Math.max(width, height)));
    const drawn = await sharp(bytes, { density, limitInputPixels }).timeout({ seconds: 5 }).png().toBuffer();
    return { bytes: drawn, extension: '.png', width };
  } catch {
    return undefined;
  }
}

/** The user's own picture is kept even if it cannot be converted, unless it could hold script. */
export async function copiedPicture({ bytes, mediaType }: Picture): Promise<ShownPicture | undefined> {
  const original =
    mediaType === 'image/svg+xml' ? undefined : { bytes, extension: pictureExtensions[mediaType] };
  return (await shownPicture(bytes)) ?? original;
}

export function isAvif(bytes: Uint8Array): boolean {
  return /^.{4}ftypavi[fs]/s.test(String.fromCharCode(...bytes.subarray(0, 12)));
}

export function isSvg(bytes: Uint8Array): boolean {
  const head = new TextDecoder().decode(bytes.subarray(0, 4096));
  return /^\s*</.test(head) && /<(?:!doctype\s+)?([a-z]+)/i.exec(head)?.[1] === 'svg';
}

/** True for a 1×1 picture, which is a tracking pixel or a spacer. */
export function isTrackingPixel(bytes: Uint8Array): boolean {
  const type = sniffPicture(bytes);
  if (bytes.length < 24) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  if (type === 'image/gif') return view.getUint16(6, true) === 1 && view.getUint16(8, true) === 1;
  return type === 'image/png' && view.getUint32(16) === 1 && view.getUint32(20) === 1;
}
