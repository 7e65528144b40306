import type { PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Block, Page, Rotation } from '#core/documents/document.ts';
import type { GreyPicture, InkWord, Recognise, Rect } from '#core/documents/ink.ts';
import { least, sum } from '#core/layout/collections.ts';
import {
  areaOf,
  grown,
  heightOf,
  holdsCentre,
  intersection,
  rounded,
  union,
  widthOf,
} from '#core/layout/geometry.ts';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';
import { indexOf } from '#core/layout/spatial-index.ts';
import { type Matrix, mapped, mappedBlock, quarterTurning } from '#core/layout/transform.ts';
import { uncoveredAreas } from '#core/pdf/coverage.ts';
import type { Drawing } from '#core/pdf/drawing.ts';
import { coveredBy, type Layer, layerOf, layOutLayer } from '#core/pdf/layer.ts';
import { blankOut, keepOnly } from '#core/pdf/masking.ts';
import { drawingOf, type Layers } from './operators.ts';
import { longestSide, mostPixels, renderGrey, type View } from './rendering.ts';

export interface Reading {
  layers: Layers;
  recognise: Recognise;
  /** Draws one page at a time, which bounds the memory that canvases take. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result>;
}

// Pixels per point.
const drawnScale = 250 / 72;
const scanScales = { least: 1, most: 400 / 72 };
/** A picture over this share of a page whose layer has only a stamp's few words is a scan. */
const scanShare = 0.6;
const mostStampWords = 25;
/** In a picture beside sound text, less certain words are mostly the texture of a photograph. */
const leastConfidence = 0.5;
/** In ems: accents and italics reach beyond a word's rectangle. */
const inkOverhang = 0.15;
/** In radians: a smaller slope moves no word off its line. */
const levelSkew = 0.005;
/** In points. */
const cropMargin = 4;

export async function readPage(page: PDFPageProxy, reading: Reading): Promise<Page> {
  const drawing = await drawingOf(page, reading.layers);
  const layer = layerOf(drawing);
  const covered = coveredBy(layer);
  const whole = { left: 0, top: 0, right: layer.width, bottom: layer.height };
  const turned = (rotation: number): Rotation => ((page.rotate + layer.turn + rotation) % 360) as Rotation;
  const size = { width: rounded(layer.width), height: rounded(layer.height) };
  const pageOf = (method: Page['method'], blocks: Block[]): Page => ({
    number: page.pageNumber,
    ...size,
    rotation: turned(0),
    method,
    blocks,
  });
  const render = async (area: Rect, areas?: Rect[]): Promise<{ picture: GreyPicture; scale: number }> => {
    const view: View = { scale: scaleFor(drawing, layer, area), turn: layer.turn, area };
    const { scale } = view;
    const toPixels: Matrix = [scale, 0, 0, scale, -area.left * scale, -area.top * scale];
    const rendered = await reading.inTurn(() => renderGrey(page, view));
    const picture = areas
      ? keepOnly(
          rendered,
          areas.map((kept) => mapped(kept, toPixels)),
        )
      : rendered;
    const inked = covered.map((word) => grown(word, Math.min(widthOf(word), heightOf(word)) * inkOverhang));
    blankOut(
      picture,
      inked.map((word) => mapped(word, toPixels)),
    );
    // The decoded pictures are the bulk of a page, and OCR takes long.
    page.cleanup();
    return { picture, scale };
  };

  const hasInk = drawing.pictures.length + drawing.outlines.length + layer.garbled.length > 0;
  const areas = covered.length === 0 && hasInk ? [whole] : uncoveredAreas(drawing, layer);
  if (areas.length === 0) return pageOf('text-layer', layOutLayer(layer));

  // A scan may be sideways or crooked, whichever way a stamp on it runs.
  if (covered.length <= mostStampWords && areas.some((area) => areaOf(area) >= areaOf(whole) * scanShare)) {
    const { picture, scale } = await render(whole);
    const recognised = await reading.recognise(picture);
    const { rotation, skew } = recognised;
    if (covered.length > 0 && rotation === 0 && Math.abs(skew) < levelSkew)
      return merged(recognised, whole, scale);
    const upright = rotation % 180 ? { width: size.height, height: size.width } : size;
    const toUpright = quarterTurning(rotation, size.width, size.height);
    const stamps = layOutLayer(layer).map((block) => mappedBlock(block, toUpright, upright));
    const { blocks } = pageFromRecognised(recognised, page.pageNumber, 1 / scale);
    return {
      ...pageOf(stamps.length > 0 ? 'mixed' : 'ocr', [...blocks, ...stamps]),
      ...upright,
      rotation: turned(rotation),
    };
  }

  const area = intersection(grown(union(areas), cropMargin), whole);
  if (areaOf(area) === 0) return pageOf('text-layer', layOutLayer(layer));
  const { picture, scale } = await render(area, areas);
  return merged(await reading.recognise(picture, { asIs: true }), area, scale);

  function merged(found: { words: InkWord[]; rules: Rect[] }, from: Rect, scale: number): Page {
    const toPage: Matrix = [1 / scale, 0, 0, 1 / scale, from.left, from.top];
    const coveredNear = indexOf(covered);
    const words = found.words
      .map((word) => ({ ...word, ...mapped(word, toPage), pitch: word.pitch && word.pitch / scale }))
      .filter((word) => !coveredNear(word).some((known) => holdsCentre(known, word)));
    if (!words.some((word) => word.confidence >= leastConfidence))
      return pageOf('text-layer', layOutLayer(layer));
    const rules = [...layer.rules, ...found.rules.map((rule) => mapped(rule, toPage))];
    return pageOf('mixed', layOutLayer(layer, { ...size, words: [...layer.words, ...words], rules }));
  }
}

/** A scan is drawn pixel for pixel: resampling only blurs it, and the recogniser scales text as it needs. */
function scaleFor(drawing: Drawing, layer: Layer, area: Rect): number {
  const pictured = sum(drawing.pictures, areaOf);
  const large = drawing.pictures.filter((picture) => areaOf(picture) >= pictured / 4);
  const own = (
    least(large, (picture) => -picture.resolution) ?? least(drawing.pictures, (picture) => -areaOf(picture))
  )?.resolution;
  const isDrawn =
    layer.garbled.length > 0 || drawing.outlines.length > mostStampWords || pictured < areaOf(area) / 10;
  const wanted = Math.min(
    scanScales.most,
    Math.max(isDrawn ? drawnScale : scanScales.least, own ?? drawnScale),
  );
  return Math.min(
    wanted,
    Math.sqrt(mostPixels / areaOf(area)),
    longestSide / Math.max(widthOf(area), heightOf(area)),
  );
}
