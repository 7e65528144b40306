import type { Rect } from '#core/documents/ink.ts';
import { expand, heightOf, intersection, touches, union, widthOf } from '#core/geometry/rect.ts';
import type { Matrix } from '#core/layout/transform.ts';
import { type Drawing, pageColour } from '#core/pdf/drawing.ts';
import type { GraphicsState, Path } from './graphics-state.ts';

/** The steps of a path, as pdf.js packs them: a code, then this many numbers. */
const [move, line, close] = [0, 1, 4];
const operandCounts = [2, 2, 6, 4, 0];
// In points.
const steepestSlant = 0.6;
const thickestLine = 3;
const largestDot = 12;
const tickBoxSides = { least: 4, most: 18 };
const letterHeights = { least: 2.5, most: 200 };
/** A box has four sides and a dot four arcs. */
const fewestLetterSteps = 7;

interface Contour {
  /** Points, as rectangles without size. */
  corners: Rect[];
  /** Those of its sides that are straight and square to the page. */
  sides: Rect[];
  hasSlant: boolean;
}

export function paintPath(
  state: GraphicsState,
  steps: ArrayLike<number>,
  paint: { fill: boolean; stroke: boolean },
  drawing: Drawing,
): void {
  const add = (rect: Rect, colour: string): void => {
    if (touches(rect, state.clip)) drawing.shapes.push({ ...intersection(rect, state.clip), colour });
  };
  const [a, b, c, d] = state.matrix;
  const thickness = Math.min(thickestLine, state.lineWidth * Math.sqrt(Math.abs(a * d - b * c)));
  const contours = contoursOf(steps, state.matrix);
  const whole = contours.length === 1 ? union(contours[0]?.corners ?? []) : undefined;
  if (whole && widthOf(whole) < largestDot && Math.abs(widthOf(whole) - heightOf(whole)) < widthOf(whole) / 8)
    drawing.dots.push(whole);
  addTickMarks(contours, paint.stroke, paint.fill && state.fill !== pageColour, drawing);
  for (const { corners, sides, hasSlant } of paint.fill && state.fillAlpha > 0 ? contours : []) {
    const box = union(corners);
    const [short, long] = [Math.min(widthOf(box), heightOf(box)), Math.max(widthOf(box), heightOf(box))];
    // Borders are filled as strips with mitred ends.
    const isStrip = short <= thickestLine && long > short * 4;
    if (corners.length >= fewestLetterSteps && !isStrip) {
      if (heightOf(box) > letterHeights.least && long < letterHeights.most && touches(box, state.clip))
        drawing.outlines.push(box);
    } else if (isStrip || (!hasSlant && sides.length >= 3)) add(box, state.fill);
  }
  for (const { sides } of paint.stroke && state.strokeAlpha > 0 ? contours : [])
    for (const side of sides) add(expand(side, thickness / 2), state.stroke);
}

function addTickMarks(contours: Contour[], isStroked: boolean, isColoured: boolean, drawing: Drawing): void {
  for (const { corners, hasSlant } of contours) {
    const box = union(corners);
    const [short, long] = [Math.min(widthOf(box), heightOf(box)), Math.max(widthOf(box), heightOf(box))];
    if (long > tickBoxSides.most) continue;
    const isEven = short > Math.max(tickBoxSides.least, long * 0.88) && corners.length > 4;
    if (isEven && (isStroked || isColoured)) drawing.squares.push({ ...box, isColoured });
    else if (hasSlant && isStroked && corners.length <= 4) drawing.strokes.push(box);
  }
}

function contoursOf(steps: ArrayLike<number>, [a, b, c, d, e, f]: Matrix): Contour[] {
  const contours: Contour[] = [];
  for (let at = 0; at < steps.length; ) {
    const code = steps[at] ?? close;
    at += 1 + (operandCounts[code] ?? 0);
    const [ownX = 0, ownY = 0] = [steps[at - 2], steps[at - 1]];
    const [x, y] = [a * ownX + c * ownY + e, b * ownX + d * ownY + f];
    if (!Number.isFinite(x + y)) continue;
    const point = { left: x, top: y, right: x, bottom: y };
    const contour = contours.at(-1);
    if (code === move || !contour) {
      contours.push({ corners: [point], sides: [], hasSlant: false });
      continue;
    }
    contour.corners.push(code === close ? (contour.corners[0] ?? point) : point);
    const side = union(contour.corners.slice(-2));
    const isSquare = Math.min(widthOf(side), heightOf(side)) <= steepestSlant;
    if (isSquare && (code === line || code === close)) contour.sides.push(side);
    else contour.hasSlant = true;
  }
  return contours;
}

const polygons = new WeakMap<Path, Contour[]>();

/** Whether filling the path paints a point. Curves count as their chords, which is close enough for round corners. */
export function pathContains(path: Path, x: number, y: number): boolean {
  const contours = polygons.get(path) ?? contoursOf(path.steps, path.matrix);
  polygons.set(path, contours);
  let winding = 0;
  for (const { corners } of contours) {
    let from = corners.at(-1) as Rect;
    for (const to of corners) {
      const isCrossed = from.top <= y !== to.top <= y;
      if (isCrossed && from.left + ((y - from.top) / (to.top - from.top)) * (to.left - from.left) > x)
        winding += Math.sign(to.top - from.top);
      from = to;
    }
  }
  return path.isEvenOdd ? winding % 2 !== 0 : winding !== 0;
}
