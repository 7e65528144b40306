import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { prepareZXingModule, type ReaderOptions, readBarcodes } from 'zxing-wasm/reader';
import type { Barcode } from '#core/documents/barcodes.ts';
import type { GreyPicture } from '#core/documents/ink.ts';

const thorough: ReaderOptions = {
  formats: ['QRCode', 'DataMatrix', 'Aztec', 'PDF417', 'EANUPC', 'Code128', 'Code39', 'Code93', 'ITF'],
  // A line or two of print can pass for bars; a real code reads the same all the way down.
  minLineCount: 4,
  textMode: 'Plain',
};

let ready: Promise<unknown> | undefined;

function load(): Promise<unknown> {
  // By default the library downloads its WebAssembly.
  const path = createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm');
  ready ??= prepareZXingModule({
    overrides: { wasmBinary: new Uint8Array(readFileSync(path)).buffer },
    fireImmediately: true,
  });
  return ready;
}

export async function findCodes({ width, height, pixels }: GreyPicture): Promise<Barcode[]> {
  await load();
  const rgba = new Uint32Array(pixels.length);
  for (let index = 0; index < pixels.length; index++) rgba[index] = (pixels[index] as number) * 0x01010101;
  const image = { width, height, data: new Uint8ClampedArray(rgba.buffer), colorSpace: 'srgb' };
  const found = await readBarcodes(image as Parameters<typeof readBarcodes>[0], thorough);
  return found.map(({ text, format, position }) => {
    const corners = [position.topLeft, position.topRight, position.bottomLeft, position.bottomRight];
    const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
    const [x, y] = [Math.max(0, Math.min(...xs)), Math.max(0, Math.min(...ys))];
    const [right, bottom] = [Math.min(width, Math.max(...xs) + 1), Math.min(height, Math.max(...ys) + 1)];
    return { text, symbology: format, bbox: { x, y, width: right - x, height: bottom - y } };
  });
}
