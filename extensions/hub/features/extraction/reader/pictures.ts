import sharp, { type Sharp } from 'sharp';
import { sniffPicture } from '#core/clips/picture.ts';
import type { Rotation } from '#core/documents/document.ts';
import { flatten } from '#core/documents/flatten.ts';
import type { GreyPicture } from '#core/documents/ink.ts';
import { HubError } from '#core/errors.ts';
import { heifKind } from '../file-kind.ts';
import { type ColourPicture, decodeHeic } from './heic.ts';
import { bitmapPixelShape, tiffPixelShape } from './pixel-shape.ts';

/** A page with square pixels, already turned as its file asks. */
export interface Decoded {
  picture: GreyPicture;
  turned: Rotation;
}

export const exifTurns: Record<number, Rotation> = { 3: 180, 4: 180, 5: 270, 6: 90, 7: 90, 8: 270 };

// No picture is decoded twice, and the recogniser needs the cores.
sharp.cache(false);
sharp.concurrency(1);

/** The frames of an animation are not pages: only its first is read. */
export async function countPages(bytes: Buffer): Promise<number> {
  if (sniffPicture(bytes) !== 'image/tiff') return 1;
  return (await load(bytes, 0).metadata().catch(blame)).pages ?? 1;
}

/** Pages count from 0. */
export function decodePicture(bytes: Buffer, page: number, maxPixels: number): Promise<Decoded> {
  return (sharpReads(bytes) ? decodeWithSharp(bytes, page, maxPixels) : decodeOther(bytes, maxPixels)).catch(
    blame,
  );
}

/** Its builds have no decoder for BMP, nor for HEVC, which HEIC uses. */
export function sharpReads(bytes: Buffer): boolean {
  return sniffPicture(bytes) !== 'image/bmp' && heifKind(bytes) !== 'heic';
}

function load(bytes: Buffer, page: number): Sharp {
  // Scanners and phones write files that draw warnings and are whole.
  return sharp(bytes, { page, limitInputPixels: false, failOn: 'error', autoOrient: true });
}

async function decodeWithSharp(bytes: Buffer, page: number, maxPixels: number): Promise<Decoded> {
  const image = load(bytes, page);
  const { width, height, hasAlpha, format, orientation = 1 } = await image.metadata();
  const shape = format === 'tiff' ? tiffPixelShape(bytes, page) : 1;
  checkSize(width, height, shape, maxPixels);
  const { data, info } = await (hasAlpha ? image.toColourspace('srgb') : image.toColourspace('b-w'))
    .raw({ depth: 'uchar' })
    .toBuffer({ resolveWithObject: true });
  const picture = hasAlpha ? flatten(data, info.width, info.height) : greyPicture(data, info);
  const isSideways = orientation >= 5;
  return {
    picture: await squared(picture, isSideways ? 1 / shape : shape),
    turned: exifTurns[orientation] ?? 0,
  };
}

async function decodeOther(bytes: Buffer, maxPixels: number): Promise<Decoded> {
  const { data, width, height } = await decodeOtherInColour(bytes, maxPixels);
  const shape = heifKind(bytes) ? 1 : bitmapPixelShape(bytes);
  return { picture: await squared(flatten(data, width, height), shape), turned: 0 };
}

/** Decodes a picture that sharp does not read. */
export function decodeOtherInColour(bytes: Buffer, maxPixels: number): Promise<ColourPicture> {
  const decoding = heifKind(bytes)
    ? decodeHeic(bytes, (width, height) => checkSize(width, height, 1, maxPixels))
    : decodeBitmap(bytes, maxPixels);
  return decoding.catch(blame);
}

async function decodeBitmap(bytes: Buffer, maxPixels: number): Promise<ColourPicture> {
  const isOs2 = bytes.readUInt32LE(14) === 12;
  const width = isOs2 ? bytes.readUInt16LE(18) : bytes.readInt32LE(18);
  const height = isOs2 ? bytes.readUInt16LE(20) : Math.abs(bytes.readInt32LE(22));
  checkSize(width, height, bitmapPixelShape(bytes), maxPixels);
  // Skia would draw the rows that are there, and say nothing of the rest. Run-length files have no fixed size.
  const isPacked = !isOs2 && ![0, 3].includes(bytes.readUInt32LE(30));
  const leastBytes = bytes.readUInt32LE(10) + (width * height * bytes.readUInt16LE(isOs2 ? 24 : 28)) / 8;
  if (!isPacked && bytes.length < leastBytes) blame(undefined);
  const { createCanvas, loadImage } = await import('@napi-rs/canvas');
  const image = await loadImage(bytes);
  const context = createCanvas(width, height).getContext('2d');
  context.drawImage(image, 0, 0);
  return { data: context.getImageData(0, 0, width, height).data, width, height };
}

async function squared(picture: GreyPicture, shape: number): Promise<GreyPicture> {
  if (shape === 1) return picture;
  const { width, height, pixels } = picture;
  const { data, info } = await sharp(pixels, { raw: { width, height, channels: 1 }, limitInputPixels: false })
    .resize(Math.round(width / Math.min(1, shape)), Math.round(height * Math.max(1, shape)), { fit: 'fill' })
    .toColourspace('b-w')
    .raw()
    .toBuffer({ resolveWithObject: true });
  return greyPicture(data, info);
}

/** A copy, because memory that libvips owns cannot be handed to another thread. */
function greyPicture(data: Buffer, { width, height }: { width: number; height: number }): GreyPicture {
  return { width, height, pixels: new Uint8Array(data) };
}

function checkSize(width: number, height: number, shape: number, maxPixels: number): void {
  if (width * height * Math.max(shape, 1 / shape) <= maxPixels) return;
  throw new HubError(
    'too_large',
    `The picture is too large: ${width} by ${height} pixels, and the limit is ${maxPixels} in all. Scale it down, or raise localOcr.maxPixels.`,
  );
}

function blame(cause: unknown): never {
  if (cause instanceof HubError) throw cause;
  throw new HubError('damaged', 'The picture is damaged or cut short. Get a new copy of it.', { cause });
}
