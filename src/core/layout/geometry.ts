import type { Box } from '../documents/document.ts';
import type { Rect } from '../documents/ink.ts';

export const widthOf = (rect: Rect): number => rect.right - rect.left;
export const heightOf = (rect: Rect): number => rect.bottom - rect.top;
export const centreX = (rect: Rect): number => (rect.left + rect.right) / 2;
export const centreY = (rect: Rect): number => (rect.top + rect.bottom) / 2;

/** Negative overlaps are gaps. */
export const overlapX = (a: Rect, b: Rect): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);
export const overlapY = (a: Rect, b: Rect): number => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);

export const byLeft = (a: Rect, b: Rect): number => a.left - b.left;
export const byTop = (a: Rect, b: Rect): number => a.top - b.top;

export function union(rects: readonly Rect[]): Rect {
  const whole = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom } of rects) {
    if (left < whole.left) whole.left = left;
    if (top < whole.top) whole.top = top;
    if (right > whole.right) whole.right = right;
    if (bottom > whole.bottom) whole.bottom = bottom;
  }
  return whole;
}

export function holdsCentre(outer: Rect, inner: Rect): boolean {
  const x = centreX(inner);
  const y = centreY(inner);
  return x >= outer.left && x <= outer.right && y >= outer.top && y <= outer.bottom;
}

export const rounded = (value: number): number => Math.round(value * 100) / 100 || 0;

export function boxOf(rect: Rect): Box {
  return {
    x: rounded(rect.left),
    y: rounded(rect.top),
    width: rounded(widthOf(rect)),
    height: rounded(heightOf(rect)),
  };
}
