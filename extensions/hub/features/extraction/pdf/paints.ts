// Records where paths and pictures put paint, which decides whether the text among them shows.
import type { Rect } from '#core/documents/ink.ts';
import { areaOf, expand, heightOf, intersection, widthOf } from '#core/geometry/rect.ts';
import { transformRect } from '#core/layout/transform.ts';
import type { Drawing, Paint } from '#core/pdf/drawing.ts';
import { fillsOpaquely, type GraphicsState, type Path } from './graphics-state.ts';
import { pathContains } from './paths.ts';

// In points.
const smallestPaint = 2.5;
const thickestOutline = 4;

export const unitSquare: Rect = { left: 0, top: 0, right: 1, bottom: 1 };
const unitSquareSteps = [0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1];

/** Without more in `kind`, its colours are unknown and it hides nothing for certain. */
export function addPaint(
  drawing: Drawing,
  { clip, clipPaths }: GraphicsState,
  bounds: Rect,
  kind: Partial<Paint> & { order: number },
  path?: Path,
): void {
  const shown = intersection(bounds, clip);
  if (!(areaOf(shown) > 0) || Math.max(widthOf(shown), heightOf(shown)) < smallestPaint) return;
  const contains = (x: number, y: number): boolean =>
    x >= shown.left &&
    x <= shown.right &&
    y >= shown.top &&
    y <= shown.bottom &&
    (!path || pathContains(path, x, y)) &&
    clipPaths.every((own) => pathContains(own, x, y));
  drawing.paints.push({ ...shown, isPicture: false, isOpaque: false, ...kind, contains });
}

export function addFill(
  drawing: Drawing,
  state: GraphicsState,
  bounds: Rect,
  order: number,
  path: Path,
): void {
  const isOpaque = fillsOpaquely(state) && state.fill !== 'pattern';
  if (state.fillAlpha > 0)
    addPaint(drawing, state, bounds, { order, isOpaque, colour: isOpaque ? state.fill : undefined }, path);
}

export function addStroke(drawing: Drawing, state: GraphicsState, bounds: Rect, order: number): void {
  const thickness = state.lineWidth * Math.hypot(state.matrix[0], state.matrix[1]);
  // A thick stroke may be a bar with text on it, and a gradient may be made of straight ones.
  if (thickness > thickestOutline || areaOf(bounds) === 0)
    addPaint(drawing, state, expand(bounds, thickness / 2), { order });
}

export function addPicture(
  drawing: Drawing,
  state: GraphicsState,
  pixels: number,
  order: number,
  hasMask: boolean,
): void {
  const { matrix } = state;
  const whole = transformRect(unitSquare, matrix);
  const shown = intersection(whole, state.clip);
  const resolution = Math.sqrt(pixels / Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]));
  const isOpaque = !hasMask && fillsOpaquely(state);
  const isPlain = isOpaque && areaOf(shown) > areaOf(whole) * 0.99;
  if (areaOf(shown) > 0)
    drawing.pictures.push({ ...shown, resolution, matrix: isPlain ? matrix : undefined });
  const frame = { steps: unitSquareSteps, matrix, isEvenOdd: false };
  addPaint(drawing, state, whole, { order, isPicture: true, isOpaque }, frame);
}
