import type { Page, Rotation } from '#core/documents/document.ts';
import type { GreyPicture, Recognise, Recognised, Rect } from '#core/documents/ink.ts';
import { areaOf, expand, heightOf, intersection, rounded, union, widthOf } from '#core/geometry/rect.ts';
import { pageFromRecognised, unreadOf } from '#core/layout/recognised-page.ts';
import { type Matrix, pageRotationMatrix, transformBlock, transformRect } from '#core/layout/transform.ts';
import { uncoveredAreas } from '#core/pdf/coverage.ts';
import type { Drawing } from '#core/pdf/drawing.ts';
import { blankOut, keepOnly } from '#core/pdf/masking.ts';
import { confidentWords, layOutMerged } from '#core/pdf/merging.ts';
import { resolutionFor } from '#core/pdf/resolution.ts';
import { coveredBy, layerOf, layOutLayer, layOutWatermarks, type TextLayer } from '#core/pdf/text-layer.ts';
import type { Field } from './fields.ts';
import { drawingOf, type OptionalContent } from './operators.ts';
import type { PDFPageProxy } from './pdfjs.ts';
import { cappedScale, renderGrey, type View } from './rendering.ts';
import { scanOf } from './scan.ts';

export interface PageContext {
  optionalContent: OptionalContent;
  recognise: Recognise;
  /** Draws one page at a time, which bounds the memory that canvases take. */
  queueRender<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** A picture over this share of a page whose layer has only a stamp's few words is a scan. */
const scanShare = 0.6;
const mostStampWords = 25;
/** In ems: accents and italics reach beyond a word's rectangle. */
const inkOverhang = 0.15;
/** In radians: a smaller slope moves no word off its line. */
const levelSkew = 0.005;
/** In points. */
const cropMargin = 4;

export async function readPage(
  page: PDFPageProxy,
  fields: Map<string, Field>,
  context: PageContext,
): Promise<Page> {
  const drawing = await drawingOf(page, fields, context.optionalContent);
  const layer = layerOf(drawing);
  const read = await readBody(page, drawing, layer, context);
  return { ...read, blocks: [...read.blocks, ...layOutWatermarks(layer)] };
}

async function readBody(
  page: PDFPageProxy,
  drawing: Drawing,
  layer: TextLayer,
  context: PageContext,
): Promise<Page> {
  const plain: Page = {
    number: page.pageNumber,
    width: rounded(layer.width),
    height: rounded(layer.height),
    rotation: turned(page.rotate, layer.turn),
    method: 'text-layer',
    blocks: [],
  };
  const whole = { left: 0, top: 0, right: layer.width, bottom: layer.height };
  const areas = uncoveredAreas(drawing, layer)
    .map((area) => intersection(area, whole))
    .filter(areaOf);
  if (areas.length === 0) return { ...plain, blocks: layOutLayer(layer) };

  const wordCount = coveredBy(layer).length;
  const isScan =
    wordCount <= mostStampWords && areas.some((area) => areaOf(area) >= areaOf(whole) * scanShare);
  const area = isScan ? whole : intersection(expand(union(areas), cropMargin), whole);
  const scale = cappedScale(resolutionFor(drawing, layer, area), area);
  const picture = await context.queueRender(async () => {
    const view = { scale, turn: layer.turn, area };
    return (
      (wordCount + layer.garbled.length === 0 ? await scanOf(page, drawing, scale) : undefined) ??
      renderOutsideTextLayer(page, view, layer, isScan ? undefined : areas)
    );
  });
  // The decoded pictures are the bulk of a page, and OCR takes long.
  page.cleanup();

  // A scan may be sideways or crooked, whichever way a stamp on it runs.
  const isFigure = wordCount > 0 && layer.garbled.length === 0;
  const beside = { asIs: true, figureScale: isFigure ? scale : undefined };
  let found = await context.recognise(picture, isScan ? undefined : beside);
  // Without the language for OCR, a faulty layer is better than nothing, if it is marked.
  if (layer.misspelled.length > 0 && found.foreign?.length) {
    const words = [...layer.words, ...layer.misspelled.map((word) => ({ ...word, confidence: 0.5 }))];
    const { foreignScript } = unreadOf(found, (rect) => rect);
    return { ...plain, method: 'mixed', foreignScript, blocks: layOutLayer(layer, { ...layer, words }) };
  }
  const isMoved = found.rotation !== 0 || found.unflatten !== undefined || Math.abs(found.skew) > levelSkew;
  if (wordCount === 0 || (isMoved && confidentWords(found).length > wordCount))
    return scannedPage(plain, layer, found, scale);
  if (isMoved) found = await context.recognise(picture, { asIs: true });
  const toPage: Matrix = [1 / scale, 0, 0, 1 / scale, area.left, area.top];
  const merged = layOutMerged(layer, found, toPage);
  const unread = unreadOf(found, (rect) => transformRect(rect, toPage));
  return { ...plain, ...(merged && { method: 'mixed' }), blocks: merged ?? layOutLayer(layer), ...unread };
}

const turned = (rotation: number, further: number): Rotation => ((rotation + further) % 360) as Rotation;

/** The view with only the given areas left in it, and the layer's words painted out. */
async function renderOutsideTextLayer(
  page: PDFPageProxy,
  view: View,
  layer: TextLayer,
  areas?: Rect[],
): Promise<GreyPicture> {
  const { scale, area } = view;
  const toPixels: Matrix = [scale, 0, 0, scale, -area.left * scale, -area.top * scale];
  const inPixels = (rects: Rect[]): Rect[] => rects.map((rect) => transformRect(rect, toPixels));
  const rendered = await renderGrey(page, view);
  const picture = areas ? keepOnly(rendered, inPixels(areas)) : rendered;
  const inked = coveredBy(layer).map((word) =>
    expand(word, Math.min(widthOf(word), heightOf(word)) * inkOverhang),
  );
  blankOut(picture, inPixels(inked));
  return picture;
}

/** The page stands as its scan does, and the words of a stamp follow those of the scan. */
function scannedPage(plain: Page, layer: TextLayer, found: Recognised, scale: number): Page {
  const { number, width, height } = plain;
  const size = found.rotation % 180 ? { width: height, height: width } : { width, height };
  const toUpright = pageRotationMatrix(found.rotation, width, height);
  const stamps = layOutLayer(layer).map((block) => transformBlock(block, toUpright, size));
  const scanned = pageFromRecognised(found, number, 1 / scale);
  return {
    ...scanned,
    ...size,
    rotation: turned(plain.rotation, found.rotation),
    method: stamps.length > 0 ? 'mixed' : 'ocr',
    blocks: [...scanned.blocks, ...stamps],
  };
}
