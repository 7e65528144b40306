import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { strToU8, zipSync } from 'fflate';
import sharp from 'sharp';
import { prepareZXingModule, writeBarcode } from 'zxing-wasm/writer';
import { need } from './needs.ts';

/** Draws SVG shapes, and returns a sharp image. A `paper` of `none` is transparent. */
export function draw(width, height, shapes, { paper = '#fff', ink = '#111', size = 20 } = {}) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <rect width="100%" height="100%" fill="${paper}"/>
    <g font-family="DejaVu Sans, sans-serif" font-size="${size}" fill="${ink}">${shapes}</g></svg>`;
  const image = sharp(Buffer.from(svg));
  return paper === 'none' ? image : image.removeAlpha();
}

export function textAt(x, y, text, attributes = '') {
  need('fonts');
  return `<text x="${x}" y="${y}" ${attributes}>${text}</text>`;
}

export function linePicture(text, colours) {
  return draw(text.length * 14 + 40, 60, textAt(16, 38, text), colours);
}

export function linePng(text, colours) {
  return linePicture(text, colours).png().toBuffer();
}

export function tablePng(rows) {
  const cells = rows.flatMap((row, down) =>
    row.map((text, across) => {
      const [x, y] = [20 + across * 170, 20 + down * 44];
      return `<rect x="${x}.5" y="${y}.5" width="170" height="44" fill="none" stroke="#333"/>${textAt(x + 12, y + 29, text)}`;
    }),
  );
  return draw(rows[0].length * 170 + 40, rows.length * 44 + 40, cells.join(''))
    .png()
    .toBuffer();
}

export async function codePng(text, format, options = {}) {
  const path = createRequire(import.meta.url).resolve('zxing-wasm/writer/zxing_writer.wasm');
  prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(readFileSync(path)).buffer } });
  const { image } = await writeBarcode(text, { format, scale: 3, ...options });
  return Buffer.from(await image.arrayBuffer());
}

/** An uncompressed grey TIFF. A page is `{ image, dpi: [across, down] }`, and sharp cannot vary either by page. */
export async function makeTiff(pages) {
  const parts = [Buffer.from([0x49, 0x49, 42, 0, 8, 0, 0, 0])];
  let start = 8;
  for (const [index, { image, dpi = [200, 200] }] of pages.entries()) {
    const { data, info } = await image.toColourspace('b-w').raw().toBuffer({ resolveWithObject: true });
    const [short, long, rational] = [3, 4, 5];
    const values = start + 2 + 10 * 12 + 4;
    const tags = [
      [256, long, info.width],
      [257, long, info.height],
      [258, short, 8],
      [259, short, 1],
      [262, short, 1],
      [273, long, values + 16],
      [278, long, info.height],
      [279, long, data.length],
      [282, rational, values],
      [283, rational, values + 8],
    ];
    const end = values + 16 + data.length;
    const words = tags.flatMap(([tag, type, value]) => [tag + type * 0x10000, 1, value]);
    words.push(index + 1 < pages.length ? end : 0, dpi[0], 1, dpi[1], 1);
    parts.push(Buffer.from([tags.length, 0]), Buffer.from(Uint32Array.from(words).buffer), data);
    start = end;
  }
  return Buffer.concat(parts);
}

/** A top-down BMP of 32 bits a pixel. */
export async function makeBitmap(image) {
  const { data, info } = await image.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const header = Int32Array.from([
    54 + data.length,
    0,
    54,
    40,
    info.width,
    -info.height,
    0x200001,
    0,
    0,
    0,
    0,
    0,
    0,
  ]);
  return Buffer.concat([Buffer.from('BM'), Buffer.from(header.buffer), data]);
}

/** `parts` maps names such as `document` to what stands inside their root element. */
export function makeDocx(parts) {
  const namespace = 'http://schemas.openxmlformats.org/wordprocessingml/2006/main';
  const files = Object.entries(parts).map(([name, xml]) => [
    `word/${name}.xml`,
    strToU8(`<?xml version="1.0"?><w:${name} xmlns:w="${namespace}">${xml}</w:${name}>`),
  ]);
  return Buffer.from(zipSync(Object.fromEntries(files)));
}
