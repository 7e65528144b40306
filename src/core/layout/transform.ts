import type { Block, Box, Rotation } from '../documents/document.ts';
import type { Rect } from '../documents/ink.ts';
import { boxOf, rectOf } from '../geometry/rect.ts';

/** An affine transform, with its elements in the order that PDF and canvas use. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const identity: Matrix = [1, 0, 0, 1, 0, 0];

/** Returns the transform that applies `inner` and then `outer`. */
export function compose(outer: Matrix, inner: Matrix): Matrix {
  return [
    outer[0] * inner[0] + outer[2] * inner[1],
    outer[1] * inner[0] + outer[3] * inner[1],
    outer[0] * inner[2] + outer[2] * inner[3],
    outer[1] * inner[2] + outer[3] * inner[3],
    outer[0] * inner[4] + outer[2] * inner[5] + outer[4],
    outer[1] * inner[4] + outer[3] * inner[5] + outer[5],
  ];
}

/** Returns a clockwise rotation about a point, in radians. */
export function rotationMatrix(angle: number, x = 0, y = 0): Matrix {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos, sin, -sin, cos, x - x * cos + y * sin, y - x * sin - y * cos];
}

/** Returns a clockwise page rotation that keeps the origin at the top left corner. */
export function pageRotationMatrix(rotation: Rotation, width: number, height: number): Matrix {
  if (rotation === 90) return [0, 1, -1, 0, height, 0];
  if (rotation === 180) return [-1, 0, 0, -1, width, height];
  return rotation === 270 ? [0, -1, 1, 0, 0, width] : identity;
}

/** Returns the bounding box of a transformed rectangle. */
export function transformRect(rect: Rect, matrix: Matrix): Rect {
  const [x, y] = [(rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2];
  const [halfWidth, halfHeight] = [Math.abs(rect.right - x), Math.abs(rect.bottom - y)];
  const middleX = matrix[0] * x + matrix[2] * y + matrix[4];
  const middleY = matrix[1] * x + matrix[3] * y + matrix[5];
  const reachX = Math.abs(matrix[0]) * halfWidth + Math.abs(matrix[2]) * halfHeight;
  const reachY = Math.abs(matrix[1]) * halfWidth + Math.abs(matrix[3]) * halfHeight;
  return { left: middleX - reachX, top: middleY - reachY, right: middleX + reachX, bottom: middleY + reachY };
}

/** Transforms a block with its lines and words, clamping every box to the page. */
export function transformBlock(
  block: Block,
  transform: Matrix | ((rect: Rect) => Rect),
  page: { width: number; height: number },
): Block {
  const x = (value: number): number => Math.max(0, Math.min(page.width, value));
  const y = (value: number): number => Math.max(0, Math.min(page.height, value));
  const place = (box: Box): Box => {
    const { left, top, right, bottom } =
      typeof transform === 'function' ? transform(rectOf(box)) : transformRect(rectOf(box), transform);
    return boxOf({ left: x(left), top: y(top), right: x(right), bottom: y(bottom) });
  };
  const lines = block.lines.map((line) => ({
    text: line.text,
    bbox: place(line.bbox),
    words: line.words.map(({ text, bbox, confidence }) => ({ text, bbox: place(bbox), confidence })),
  }));
  const columns = block.columns && { columns: block.columns.map(place) };
  return { ...block, bbox: place(block.bbox), ...columns, lines };
}
