import type { GreyPicture } from '../../documents/ink.ts';
import { quantile } from '../statistics.ts';

const maxThickness = 2;
const sameShade = 12;

/**
 * A snip often catches a pixel or two of whatever lies beside it. Such a sliver would read as a bar, so it is
 * painted over, in place, with the row or column inside it.
 */
export function eraseSlivers({ width, height, pixels }: GreyPicture): void {
  if (Math.min(width, height) <= maxThickness * 4) return;
  const edges = [
    { start: 0, inward: width, along: 1, length: width },
    { start: (height - 1) * width, inward: -width, along: 1, length: width },
    { start: 0, inward: 1, along: width, length: height },
    { start: width - 1, inward: -1, along: width, length: height },
  ];
  type Edge = (typeof edges)[number];
  const at = ({ start, inward, along }: Edge, depth: number, position: number): number =>
    start + depth * inward + position * along;

  function shadeOf(edge: Edge, depth: number): number | undefined {
    const shade = pixels[at(edge, depth, edge.length >> 1)] as number;
    for (let position = maxThickness; position < edge.length - maxThickness; position++) {
      if (Math.abs((pixels[at(edge, depth, position)] as number) - shade) > sameShade) return undefined;
    }
    return shade;
  }

  // Where letters reach the edges, a straight stroke along one of them is a letter's.
  if (edges.filter((edge) => shadeOf(edge, 0) === undefined).length > 1) return;
  for (const edge of edges) {
    const outer = shadeOf(edge, 0);
    const depth =
      outer === undefined
        ? 0
        : ([2, 1].find((inner) => Math.abs((shadeOf(edge, inner) ?? outer) - outer) > sameShade) ?? 0);
    for (let layer = 0; layer < depth; layer++) {
      for (let position = 0; position < edge.length; position++)
        pixels[at(edge, layer, position)] = pixels[at(edge, depth, position)] as number;
    }
  }
}

/** The picture within a margin of its border's usual shade. */
export function withMargin({ width, height, pixels }: GreyPicture, margin: number): GreyPicture {
  const border = [...pixels.subarray(0, width), ...pixels.subarray(-width)];
  for (let y = 0; y < height; y++)
    border.push(pixels[y * width] as number, pixels[y * width + width - 1] as number);
  const result = { width: width + margin * 2, height: height + margin * 2 };
  const framed = new Uint8Array(result.width * result.height).fill(quantile(border, 0.5));
  for (let y = 0; y < height; y++)
    framed.set(pixels.subarray(y * width, (y + 1) * width), (y + margin) * result.width + margin);
  return { ...result, pixels: framed };
}
