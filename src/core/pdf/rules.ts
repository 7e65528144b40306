import type { Rect } from '../documents/ink.ts';
import { centreX, centreY, heightOf, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { pageColour, type Shape } from './drawing.ts';

const maxRuleThickness = 3.5;
/** How far from an edge its two sides are sampled, in points. */
const sideStep = 0.2;

/** A page with more boxes is a map or a plot, so its shading is not treated as table cells. */
const maxBoxes = 20_000;

const isThin = (shape: Rect): boolean => Math.min(widthOf(shape), heightOf(shape)) <= maxRuleThickness;

/**
 * Finds the visible lines and box edges. Word shades one cell with several boxes, so an edge counts only
 * where the colour changes across it.
 */
export function visibleRules(shapes: Shape[]): Rect[] {
  const boxes = shapes.filter((shape) => !isThin(shape));
  if (boxes.length > maxBoxes) return shapes.filter(isThin);
  const search = createSpatialIndex(shapes.map((shape, order) => ({ ...shape, order })));
  const colourAt = (x: number, y: number): string => {
    let top = { order: -1, colour: pageColour };
    for (const shape of search({ left: x, right: x, top: y, bottom: y }))
      if (shape.order > top.order) top = shape;
    return top.colour;
  };
  const shows = (edge: Rect, isHorizontal: boolean, own?: string): boolean => {
    const [x, y] = [centreX(edge), centreY(edge)];
    const before = isHorizontal ? colourAt(x, edge.top - sideStep) : colourAt(edge.left - sideStep, y);
    const after = isHorizontal ? colourAt(x, edge.bottom + sideStep) : colourAt(edge.right + sideStep, y);
    return before !== after || (own !== undefined && own !== before);
  };
  // Sampling can miss a double or crossed line, so it is used only for lines in a background colour.
  const shaded = new Set([pageColour, ...boxes.map((box) => box.colour)]);
  return shapes.flatMap((shape): Rect[] => {
    const { left, top, right, bottom, colour } = shape;
    if (isThin(shape)) {
      const visible =
        colour === '#000000' || !shaded.has(colour) || shows(shape, widthOf(shape) > heightOf(shape), colour);
      return visible ? [{ left, top, right, bottom }] : [];
    }
    return [
      ...[top, bottom].map((y) => ({ left, right, top: y, bottom: y })).filter((edge) => shows(edge, true)),
      ...[left, right].map((x) => ({ left: x, right: x, top, bottom })).filter((edge) => shows(edge, false)),
    ];
  });
}
