import type { GreyPicture } from '../../documents/ink.ts';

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
  for (const { start, inward, along, length } of edges) {
    const at = (depth: number, position: number): number => start + depth * inward + position * along;
    const shadeOf = (depth: number): number | undefined => {
      const shade = pixels[at(depth, length >> 1)] as number;
      for (let position = maxThickness; position < length - maxThickness; position++) {
        if (Math.abs((pixels[at(depth, position)] as number) - shade) > sameShade) return undefined;
      }
      return shade;
    };
    const outer = shadeOf(0);
    const depth = [2, 1].find((candidate) => Math.abs((shadeOf(candidate) ?? outer ?? 0) - (outer ?? 0)) > sameShade);
    if (outer === undefined || !depth) continue;
    for (let layer = 0; layer < depth; layer++) {
      for (let position = 0; position < length; position++) pixels[at(layer, position)] = pixels[at(depth, position)] as number;
    }
  }
}
