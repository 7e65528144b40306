import type { GreyPicture } from '#core/documents/ink.ts';
import { compose } from '#core/layout/transform.ts';
import { type Drawing, pageColour } from '#core/pdf/drawing.ts';
import { luminance, placedPicture } from '#core/pdf/sampling.ts';
import type { DecodedPicture } from './parser.ts';
import { AnnotationMode, ImageKind, OPS, type PDFPageProxy } from './pdfjs.ts';

/**
 * The pixels of a page that is one plain picture and at most a watermark, straight from the decoder. A render would
 * copy it through two canvases, which takes longer than reading it.
 */
export async function scanOf(
  page: PDFPageProxy,
  drawing: Drawing,
  scale: number,
): Promise<GreyPicture | undefined> {
  const { pictures, outlines, shapes } = drawing;
  const matrix = pictures[0]?.matrix;
  if (!matrix || pictures.length + outlines.length > 1 || shapes.some(({ colour }) => colour !== pageColour))
    return undefined;
  const decoded = await onlyPictureOf(page);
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

async function onlyPictureOf(page: PDFPageProxy): Promise<DecodedPicture | null> {
  // Unlike the list that the page was read from, this one decodes its pictures.
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  const [id]: [string?] = argsArray[fnArray.indexOf(OPS.paintImageXObject)] ?? [];
  if (!id || fnArray.filter((operator) => operator === OPS.paintImageXObject).length > 1) return null;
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
