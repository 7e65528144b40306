import { ImageKind, type PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { GreyPicture } from '#core/documents/ink.ts';
import { compose } from '#core/layout/transform.ts';
import { type Drawing, pageColour } from '#core/pdf/drawing.ts';
import { luminance, placedPicture } from '#core/pdf/sampling.ts';
import type { DecodedPicture } from './parser.ts';

/**
 * The pixels of a page that is one plain picture and nothing else, straight from the decoder. A render would decode
 * it again and copy it through two canvases, which takes longer than reading it.
 */
export async function scanOf(
  page: PDFPageProxy,
  drawing: Drawing,
  scale: number,
): Promise<GreyPicture | undefined> {
  const { pictures, glyphs, outlines, shapes } = drawing;
  const { id, matrix } = pictures[0] ?? {};
  if (
    !id ||
    !matrix ||
    pictures.length + glyphs.length + outlines.length > 1 ||
    shapes.some(({ colour }) => colour !== pageColour)
  )
    return undefined;
  const decoded = await decodedPicture(page, id);
  const grey = decoded && greyOf(decoded);
  const pixels = (points: number): number => Math.max(1, Math.round(points * scale));
  return grey
    ? placedPicture(
        grey,
        compose([scale, 0, 0, scale, 0, 0], matrix),
        pixels(drawing.width),
        pixels(drawing.height),
      )
    : undefined;
}

export function decodedPicture(page: PDFPageProxy, id: string): Promise<DecodedPicture | null> {
  // pdf.js keeps a picture that several pages share with the document, under a name that says so.
  const objects = id.startsWith('g_') ? page.commonObjs : page.objs;
  return new Promise((resolve) => objects.get(id, resolve));
}

function greyOf({ width, height, kind, data }: DecodedPicture): GreyPicture | undefined {
  if (data && kind === ImageKind.RGB_24BPP) return { width, height, pixels: luminance(data, 3) };
  if (!data || kind !== ImageKind.GRAYSCALE_1BPP) return undefined;
  const pixels = new Uint8Array(width * height);
  const rowBytes = Math.ceil(width / 8);
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      pixels[at++] = (data[y * rowBytes + (x >> 3)] ?? 255) & (128 >> (x & 7)) ? 255 : 0;
  return { width, height, pixels };
}
