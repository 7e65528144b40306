import type { Rect } from '../documents/ink.ts';
import type { Matrix } from '../layout/transform.ts';

export const pageColour = '#ffffff';

export interface Font {
  name: string;
  bold: boolean;
}

/** One character as a page draws it. Lengths are in points, and y grows downwards. */
export interface Glyph {
  text: string;
  /** Where its baseline starts. */
  x: number;
  y: number;
  /** The direction of writing, in whole degrees clockwise from 0 to 359. */
  angle: number;
  advance: number;
  size: number;
  /** Letter spacing, which must not be mistaken for a gap between words. */
  tracking: number;
  font: Font;
  /** Drawn without ink, as the text behind a scan is. */
  invisible: boolean;
  /** As `#rrggbb`. Absent for a pattern, or letters with an outline of another colour. */
  colour?: string;
  /** From 0 to 1. */
  opacity: number;
  /** Its place in the order of painting. */
  order: number;
  /** It is part of a form field's value. */
  isField?: boolean;
  /** The glyph after it was clipped away. */
  isCut?: boolean;
  /** Hidden text stands between it and the glyph before it on its line. */
  isAfterHidden?: boolean;
  /** It is a cluster whose text the PDF gave, in the order of reading. */
  isSpelled?: boolean;
  /** Set in upright characters that run down the page. */
  vertical: boolean;
}

/** A horizontal or vertical line, or a filled box. */
export interface Shape extends Rect {
  colour: string;
}

export interface Picture extends Rect {
  /** Pixels per point. */
  resolution: number;
  /** Its placement. Present only when it is drawn whole and opaque. */
  matrix?: Matrix;
}

/** Anything but text that is painted, and so may hide a letter or be its background. */
export interface Paint extends Rect {
  order: number;
  isPicture: boolean;
  /** Nothing shows through it. */
  isOpaque: boolean;
  /** Present only when it is opaque and of one colour. */
  colour?: string;
  contains(x: number, y: number): boolean;
}

/** A check box or a radio button. */
export interface TickBox extends Rect {
  isTicked: boolean;
}

/** What a page draws, as displayed, each kind in the order of painting. */
export interface Drawing {
  width: number;
  height: number;
  glyphs: Glyph[];
  shapes: Shape[];
  pictures: Picture[];
  /** Filled contours too intricate to be boxes or dots: they may be letters. */
  outlines: Rect[];
  /** Small circles and squares, which may be bullets. */
  dots: Rect[];
  paints: Paint[];
  /** Those of a form's fields. */
  tickBoxes: TickBox[];
  /** Small squares or circles, and small slanted strokes, which may be the boxes and ticks of a printed form. */
  squares: (Rect & { isColoured: boolean })[];
  strokes: Rect[];
}

/** The middle of a glyph's width, `height` ems above its baseline. */
export function middleOf(
  { x, y, angle, advance, size }: Pick<Glyph, 'x' | 'y' | 'angle' | 'advance' | 'size'>,
  height = 0.3,
): [x: number, y: number] {
  if (angle === 0) return [x + advance / 2, y - size * height];
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  return [x + (cos * advance) / 2 + sin * size * height, y + (sin * advance) / 2 - cos * size * height];
}

/** The largest slope, in degrees, that counts as straight. The text layer of a crooked scan slopes with it. */
const maxSlope = 10;

export function directionOf({ angle }: Glyph): number {
  const square = Math.round(angle / 90) * 90;
  return Math.abs(angle - square) <= maxSlope ? square % 360 : angle;
}

/** The red, green and blue of `#rrggbb`. */
export function channelsOf(colour: string): number[] {
  const value = Number.parseInt(colour.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}
