// CF_DIB and CF_DIBV5: a BMP file without its first header.
import type { Picture } from '#core/clips/clip.ts';
import { encodePng } from '../../png.ts';

const [infoHeaderBytes, v5HeaderBytes, fileHeaderBytes] = [40, 124, 14];
const [uncompressed, bitFields] = [0, 3];
const usualMasks = [0xff0000, 0xff00, 0xff];
const srgb = 0x73524742;

/** Returns undefined for a damaged bitmap. Common kinds are converted to PNG, which is a tenth of the size. */
export async function pictureOfBitmap(dib: Buffer): Promise<Picture | undefined> {
  if (dib.length < infoHeaderBytes) return undefined;
  const [headerBytes, width, signedHeight] = [dib.readUInt32LE(0), dib.readInt32LE(4), dib.readInt32LE(8)];
  const [bits, compression, height] = [dib.readUInt16LE(14), dib.readUInt32LE(16), Math.abs(signedHeight)];
  const stride = Math.ceil((width * bits) / 32) * 4;
  const colours = dib.readUInt32LE(32) || (bits > 0 && bits <= 8 ? 2 ** bits : 0);
  // Windows repeats the masks after a V5 header that it has made itself; other programs do not.
  const masksFollow =
    compression === bitFields &&
    (headerBytes === infoHeaderBytes ||
      dib.subarray(40, 52).equals(dib.subarray(headerBytes, headerBytes + 12)));
  const start = headerBytes + (masksFollow ? 12 : 0) + colours * 4;
  const isPlain = compression === uncompressed || compression === bitFields;
  if (
    headerBytes < infoHeaderBytes ||
    width <= 0 ||
    height === 0 ||
    start + (isPlain ? Math.max(stride, 1) * height : 1) > dib.length
  )
    return undefined;

  const hasUsualMasks =
    compression === uncompressed ||
    (compression === bitFields &&
      dib.length >= 52 &&
      usualMasks.every((mask, index) => dib.readUInt32LE(40 + index * 4) === mask));
  if (!hasUsualMasks || (bits !== 24 && bits !== 32))
    return { mediaType: 'image/bmp', bytes: bmpFile(dib, start) };
  const pixels = dib.subarray(start, start + stride * height);
  // Only a V5 header says that the fourth byte is alpha, and some programs leave it empty even then.
  const hasAlpha =
    bits === 32 &&
    headerBytes >= 56 &&
    dib.readUInt32LE(52) !== 0 &&
    pixels.some((value, index) => index % 4 === 3 && value !== 0);
  const rows = Buffer.alloc((width * (hasAlpha ? 4 : 3) + 1) * height);
  for (let row = 0, to = 1; row < height; row++, to++) {
    const first = (signedHeight < 0 ? row : height - 1 - row) * stride;
    for (let from = first; from < first + (width * bits) / 8; from += bits / 8) {
      rows[to++] = pixels[from + 2] as number;
      rows[to++] = pixels[from + 1] as number;
      rows[to++] = pixels[from] as number;
      if (hasAlpha) rows[to++] = pixels[from + 3] as number;
    }
  }
  return { mediaType: 'image/png', bytes: await encodePng(rows, width, height) };
}

function bmpFile(dib: Buffer, pixelsAt: number): Buffer {
  const header = Buffer.alloc(fileHeaderBytes);
  header.write('BM');
  header.writeUInt32LE(fileHeaderBytes + dib.length, 2);
  header.writeUInt32LE(fileHeaderBytes + pixelsAt, 10);
  return Buffer.concat([header, dib]);
}

export function bitmapOfBmp(file: Uint8Array): Uint8Array {
  return file.subarray(fileHeaderBytes);
}

/**
 * Builds a CF_DIBV5, from which Windows derives the older formats. Its rows run bottom-up, as Word requires.
 */
export function bitmapOfPixels(rgba: Buffer, width: number, height: number): Buffer {
  const header = Buffer.alloc(v5HeaderBytes);
  const planesAndBits = 1 | (32 << 16);
  const fields = [
    v5HeaderBytes,
    width,
    height,
    planesAndBits,
    uncompressed,
    rgba.length,
    0,
    0,
    0,
    0,
    ...usualMasks,
    0xff000000,
    srgb,
  ];
  for (const [index, value] of fields.entries()) header.writeUInt32LE(value, index * 4);
  const pixels = Buffer.alloc(rgba.length);
  for (let row = 0; row < height; row++) {
    for (
      let from = row * width * 4, to = (height - 1 - row) * width * 4, end = from + width * 4;
      from < end;
      from += 4, to += 4
    )
      pixels.writeUInt32LE(((rgba.readUInt32BE(from) >>> 8) | (rgba.readUInt8(from + 3) << 24)) >>> 0, to);
  }
  return Buffer.concat([header, pixels]);
}
