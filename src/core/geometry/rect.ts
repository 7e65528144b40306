import type { Box } from '../documents/document.ts';
import type { Rect } from '../documents/ink.ts';

export const widthOf = (rect: Rect): number => rect.right - rect.left;
export const heightOf = (rect: Rect): number => rect.bottom - rect.top;
export const centreX = (rect: Rect): number => (rect.left + rect.right) / 2;
export const centreY = (rect: Rect): number => (rect.top + rect.bottom) / 2;

/** A negative overlap is the width of the gap between the rectangles. */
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

export function containsCentre(outer: Rect, inner: Rect): boolean {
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

export function expand(rect: Rect, x: number, y: number = x): Rect {
  return { left: rect.left - x, top: rect.top - y, right: rect.right + x, bottom: rect.bottom + y };
}

export function intersection(a: Rect, b: Rect): Rect {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export const areaOf = (rect: Rect): number => Math.max(0, widthOf(rect)) * Math.max(0, heightOf(rect));
export const touches = (a: Rect, b: Rect): boolean => overlapX(a, b) >= 0 && overlapY(a, b) >= 0;

export function rectOf(box: Box): Rect {
  return { left: box.x, top: box.y, right: box.x + box.width, bottom: box.y + box.height };
}

/** Whether two pieces of text are on the same line. A superscript counts. */
export function onSameLine(a: Rect, b: Rect): boolean {
  return overlapY(a, b) > Math.min(heightOf(a), heightOf(b)) / 2;
}
