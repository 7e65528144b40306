import { type Canvas, createCanvas } from '@napi-rs/canvas';
import type { Rotation } from '#core/documents/document.ts';
import type { GreyPicture, Rect } from '#core/documents/ink.ts';
import { areaOf, heightOf, widthOf } from '#core/geometry/rect.ts';
import { luminance } from '#core/pdf/sampling.ts';
import { AnnotationMode, type PDFPageProxy } from './pdfjs.ts';

export interface View {
  /** Pixels per point. */
  scale: number;
  /** Clockwise, from the page as displayed. */
  turn: Rotation;
  /** In points of the turned page. */
  area: Rect;
}

export const mostPixels = 16_000_000;
const longestSide = 16_000;

/** The wanted pixels per point, or as many as a huge page can be given. */
export function cappedScale(wanted: number, area: Rect): number {
  return Math.min(
    wanted,
    Math.sqrt(mostPixels / areaOf(area)),
    longestSide / Math.max(widthOf(area), heightOf(area)),
  );
}

async function draw<Result>(
  page: PDFPageProxy,
  { scale, turn, area }: View,
  use: (canvas: Canvas) => Result | Promise<Result>,
): Promise<Result> {
  const rotation = (page.rotate + turn) % 360;
  const viewport = page.getViewport({
    scale,
    rotation,
    offsetX: -area.left * scale,
    offsetY: -area.top * scale,
  });
  const pixels = (points: number): number => Math.max(1, Math.round(points * scale));
  const canvas = createCanvas(pixels(widthOf(area)), pixels(heightOf(area)));
  try {
    await page.render({ canvas, viewport, annotationMode: AnnotationMode.ENABLE_STORAGE }).promise;
    return await use(canvas);
  } finally {
    // The collector does not see a canvas's memory, and would let many pages of it pile up.
    canvas.width = 1;
    canvas.height = 1;
  }
}

export function renderPng(page: PDFPageProxy, maxSide: number): Promise<Uint8Array> {
  const { width, height } = page.getViewport({ scale: 1 });
  const area = { left: 0, top: 0, right: width, bottom: height };
  const scale = cappedScale(maxSide / Math.max(width, height), area);
  return draw(page, { scale, turn: 0, area }, (canvas) => canvas.encode('png'));
}

export function renderGrey(page: PDFPageProxy, view: View): Promise<GreyPicture> {
  return draw(page, view, (canvas) => ({
    width: canvas.width,
    height: canvas.height,
    pixels: luminance(canvas.data(), 4),
  }));
}
