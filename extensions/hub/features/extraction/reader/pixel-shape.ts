const [horizontalResolution, verticalResolution] = [282, 283];
const maxStretch = 4;

/** How many times taller than wide the pixels of a TIFF page are, from 0. A standard fax has about 2. */
export function tiffPixelShape(bytes: Buffer, page: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, bytes[0] === 0x49);
  const long = (at: number): number => view.getUint32(at, bytes[0] === 0x49);
  try {
    // BigTIFF is laid out differently, and no fax is that big.
    if (short(2) !== 42) return 1;
    let directory = long(4);
    for (let skipped = 0; skipped < page; skipped++) directory = long(directory + 2 + short(directory) * 12);
    const entries = Array.from({ length: short(directory) }, (_, index) => directory + 2 + index * 12);
    const resolution = (tag: number): number => {
      const entry = entries.find((at) => short(at) === tag);
      return entry ? long(long(entry + 8)) / long(long(entry + 8) + 4) : Number.NaN;
    };
    return plausible(resolution(horizontalResolution) / resolution(verticalResolution));
  } catch {
    // An offset points outside the file. The decoder judges whether that matters.
    return 1;
  }
}

export function bitmapPixelShape(bytes: Buffer): number {
  return bytes.readUInt32LE(14) < 40 ? 1 : plausible(bytes.readInt32LE(38) / bytes.readInt32LE(42));
}

/** A fine fax, at 204 by 196, is not worth resampling. */
function plausible(shape: number): number {
  const stretch = Math.max(shape, 1 / shape);
  return stretch > 1.1 && stretch <= maxStretch ? shape : 1;
}
