// Makes a photographed page flat: its lines straight and level, and its margins upright.
import type { GreyPicture } from '../../documents/ink.ts';
import { centreX, centreY, expand, heightOf, intersection, union, widthOf } from '../../geometry/rect.ts';
import { dot, leastSquares } from '../least-squares.ts';
import { type Point, type PointMap, resampled } from '../pixels/resample.ts';
import { clamp, quantile, sum } from '../statistics.ts';
import { angleOf, boundsOf, lengthOf, mappedLine, type TextLine } from './text-line.ts';

export interface Dewarped {
  picture: GreyPicture;
  toFlat: PointMap;
  toPicture: PointMap;
}

// Larger text is read no better, and takes longer to analyse.
const maxLineHeight = 34;
// In line heights: the drift along a line that is worth resampling for, and what is kept around the text.
const [minDrift, surround] = [0.35, 8];
// The powers of x and of y in the polynomial that says how far each point lies above or below its line's level.
const powers = [1, 2, 3, 4].flatMap((x) => [0, 1, 2].map((y) => [x, y] as const));

/** Gives nothing when the picture is as good as flat, and of a handy size. */
export function dewarp(picture: GreyPicture, lines: TextLine[]): Dewarped | undefined {
  const long = lines.filter(
    (line) => lengthOf(line) > line.height * 4 && Math.abs(angleOf(line)) < Math.PI / 3,
  );
  if (long.length === 0) return undefined;
  const angle = quantile(long.map(angleOf), 0.5);
  const turn = (by: number): PointMap => {
    const [cos, sin] = [Math.cos(by), Math.sin(by)];
    return ({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos });
  };
  const [toLevel, fromLevel] = [turn(-angle), turn(angle)];
  const level = long.map((line) => mappedLine(line, toLevel)).filter((line) => Math.abs(angleOf(line)) < 0.3);
  const height = quantile(
    level.map((line) => line.height),
    0.5,
  );
  const scale = Math.min(
    1,
    maxLineHeight /
      quantile(
        lines.map((line) => line.height),
        0.2,
      ),
  );
  const drifts = long.map((line) => (heightOf(boundsOf(line)) - line.height) / line.height);
  const isBent = quantile(drifts, 0.8) > minDrift;
  if (!isBent && scale > 0.75) return undefined;

  const sag = fitSag(level);
  const straighten: PointMap = (point) => ({ x: point.x, y: point.y - sag(point) });
  const lean = fitLean(
    level.map((line) => mappedLine(line, straighten)),
    height,
  );
  const flatten: PointMap = (point) => {
    const straight = straighten(toLevel(point));
    return { x: straight.x - lean(straight), y: straight.y };
  };
  const corners = [0, picture.width].flatMap((x) => [0, picture.height].map((y) => flatten({ x, y })));
  const area = intersection(
    expand(union(lines.map((line) => boundsOf(mappedLine(line, flatten)))), height * surround),
    union(corners.map(({ x, y }) => ({ left: x, right: x, top: y, bottom: y }))),
  );
  const toPicture: PointMap = ({ x, y }) => {
    const flat = { x: x / scale + area.left, y: y / scale + area.top };
    const point = { ...flat };
    // Both corrections change slowly, so repeating them converges.
    for (let round = 0; round < 4; round++) point.x = flat.x + lean({ x: point.x, y: flat.y });
    for (let round = 0; round < 4; round++) point.y = flat.y + sag(point);
    return fromLevel(point);
  };
  return {
    picture: resampled(
      picture,
      Math.ceil(widthOf(area) * scale),
      Math.ceil(heightOf(area) * scale),
      toPicture,
    ),
    toPicture,
    toFlat(point) {
      const { x, y } = flatten(point);
      return { x: (x - area.left) * scale, y: (y - area.top) * scale };
    },
  };
}

/** How far below its line's level a point lies. Beyond the text, that stays as it is at the text's edge. */
function fitSag(lines: TextLine[]): (point: Point) => number {
  const bounds = union(lines.map(boundsOf));
  const termsAt = ({ x, y }: Point): number[] => {
    const across = clamp(((x - centreX(bounds)) / widthOf(bounds)) * 2, -1, 1);
    const down = clamp(((y - centreY(bounds)) / heightOf(bounds)) * 2, -1, 1);
    return powers.map(([xPower, yPower]) => across ** xPower * down ** yPower);
  };
  // Each line's own level is unknown, so only the differences from its mean count.
  const rowsOf = ({ points }: TextLine): { terms: number[]; target: number }[] => {
    const all = points.map(termsAt);
    const means = powers.map((_, index) => sum(all.map((terms) => terms[index] as number)) / all.length);
    const meanY = sum(points.map(({ y }) => y)) / points.length;
    return points.map(({ y }, at) => ({
      terms: (all[at] as number[]).map((term, index) => term - (means[index] as number)),
      target: y - meanY,
    }));
  };
  const ridge = powers.map(([x, y]) => 0.01 * (x + y) ** 2);
  const first = leastSquares(lines.flatMap(rowsOf), ridge);
  // A stamp, or a line of the facing page, must not bend the rest.
  const fitting = lines.filter((line) =>
    rowsOf(line).every(({ terms, target }) => Math.abs(dot(first, terms) - target) < line.height * 0.4),
  );
  const coefficients = leastSquares(fitting.flatMap(rowsOf), ridge);
  return (point) => dot(coefficients, termsAt(point));
}

/** How far to the right perspective has moved a point, judged by lines that start or end one under the other. */
function fitLean(lines: TextLine[], height: number): (point: Point) => number {
  const bounds = union(lines.map(boundsOf));
  const across = (x: number): number => clamp(((x - centreX(bounds)) / widthOf(bounds)) * 2, -1.5, 1.5);
  const rows = [0, -1].flatMap((end) => {
    const ends = lines.map(({ points }) => points.at(end) as Point);
    return ends.flatMap((upper) =>
      ends
        .filter(
          ({ x, y }) =>
            y - upper.y > height / 2 &&
            y - upper.y < height * 4 &&
            Math.abs(x - upper.x) < height * 0.25 + (y - upper.y) * 0.12,
        )
        .map(({ x, y }) => ({
          terms: [(y - upper.y) / height, (across(x) * (y - upper.y)) / height],
          target: (x - upper.x) / height,
        })),
    );
  });
  const coefficients = leastSquares(rows, [10, 10]);
  return ({ x, y }) => dot(coefficients, [1, across(x)]) * (y - centreY(bounds));
}
