import type { GreyPicture, Rect } from '../../documents/ink.ts';
import { expand, union } from '../../geometry/rect.ts';
import { type Point, type PointMap, resampled } from '../pixels/resample.ts';
import { clamp } from '../statistics.ts';

/** A line of text as the detector found it, at any angle and perhaps curved. */
export interface TextLine {
  /** Along its middle at even intervals, from where it is read first; two at least. */
  points: Point[];
  /** Of its box, which has a margin around the letters. */
  height: number;
  /** How sure the detector was, from 0 to 1. */
  score: number;
}

function chordOf({ points }: TextLine): Point {
  const [first, last] = [points[0], points.at(-1)] as [Point, Point];
  return { x: last.x - first.x, y: last.y - first.y };
}

export function lengthOf(line: TextLine): number {
  const { x, y } = chordOf(line);
  return Math.hypot(x, y);
}

/** Clockwise, in radians. */
export function angleOf(line: TextLine): number {
  const { x, y } = chordOf(line);
  return Math.atan2(y, x);
}

export function boundsOf(line: TextLine): Rect {
  const [angle, half] = [angleOf(line), line.height / 2];
  const middle = union(line.points.map(({ x, y }) => ({ left: x, right: x, top: y, bottom: y })));
  return expand(middle, Math.abs(Math.sin(angle)) * half, Math.abs(Math.cos(angle)) * half);
}

export function reversed(line: TextLine): TextLine {
  return { ...line, points: line.points.toReversed() };
}

export function mappedLine(line: TextLine, map: PointMap): TextLine {
  const moved = { ...line, points: line.points.map(map) };
  return { ...moved, height: (line.height * lengthOf(moved)) / lengthOf(line) };
}

/** From a line's own coordinates, x along it from its start and y down from its middle, to the page's. */
export function fromLine(line: TextLine): PointMap {
  const [length, { x: chordX, y: chordY }] = [lengthOf(line), chordOf(line)];
  const last = line.points.length - 1;
  return ({ x, y }) => {
    const position = (x / length) * last;
    const index = clamp(Math.floor(position), 0, last - 1);
    const [from, to] = [line.points[index], line.points[index + 1]] as [Point, Point];
    return {
      x: from.x + (to.x - from.x) * (position - index) - (y * chordY) / length,
      y: from.y + (to.y - from.y) * (position - index) + (y * chordX) / length,
    };
  };
}

/** The inverse of `fromLine`. */
export function toLine(line: TextLine): PointMap {
  const [length, chord, onPage] = [lengthOf(line), chordOf(line), fromLine(line)];
  const start = line.points[0] as Point;
  return ({ x, y }) => {
    const along = ((x - start.x) * chord.x + (y - start.y) * chord.y) / length;
    const middle = onPage({ x: along, y: 0 });
    return { x: along, y: ((y - middle.y) * chord.x - (x - middle.x) * chord.y) / length };
  };
}

/** A picture, and the way to it from the coordinates in which its lines are given. */
export interface Source {
  picture: GreyPicture;
  toPicture: PointMap;
}

/** A line made straight and level, from `start` along it, at `scale` pixels to one of the page's. */
export function cropOf(
  { picture, toPicture }: Source,
  line: TextLine,
  start: number,
  scale: number,
  width: number,
  height: number,
): GreyPicture {
  const onPage = fromLine(line);
  return resampled(picture, width, height, ({ x, y }) =>
    toPicture(onPage({ x: start + x / scale, y: (y - height / 2) / scale })),
  );
}
