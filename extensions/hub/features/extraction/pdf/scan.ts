import { ImageKind, type PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { GreyPicture } from '#core/documents/ink.ts';
import { compose } from '#core/layout/transform.ts';
import { type Drawing, pageColour } from '#core/pdf/drawing.ts';
import { luminance, placedPicture } from '#core/pdf/sampling.ts';

interface Decoded {
  width: number;
  height: number;
  kind: number;
  data?: Uint8Array;
}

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
  const source = pictures[0]?.source;
  if (
    !source ||
    pictures.length + glyphs.length + outlines.length > 1 ||
    shapes.some(({ colour }) => colour !== pageColour)
  )
    return undefined;
  // pdf.js keeps a picture that several pages share with the document, under a name that says so.
  const objects = source.id.startsWith('g_') ? page.commonObjs : page.objs;
  const decoded = await new Promise<Decoded | null>((resolve) => objects.get(source.id, resolve));
  const grey = decoded && greyOf(decoded);
  const pixels = (points: number): number => Math.max(1, Math.round(points * scale));
  return grey
    ? placedPicture(
        grey,
        compose([scale, 0, 0, scale, 0, 0], source.matrix),
        pixels(drawing.width),
        pixels(drawing.height),
      )
    : undefined;
}

function greyOf({ width, height, kind, data }: Decoded): GreyPicture | undefined {
  if (data && kind === ImageKind.RGB_24BPP) return { width, height, pixels: luminance(data, 3) };
  if (!data || kind !== ImageKind.GRAYSCALE_1BPP) return undefined;
  const pixels = new Uint8Array(width * height);
  const rowBytes = Math.ceil(width / 8);
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      pixels[at++] = (data[y * rowBytes + (x >> 3)] ?? 255) & (128 >> (x & 7)) ? 255 : 0;
  return { width, height, pixels };
}
