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
  /** Outside the page or the clipping path. */
  clipped: boolean;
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
  /** Its name in pdf.js. Masks and small inline pictures have none. */
  id?: string;
  /** Its placement. Present only when it is drawn unclipped and unblended. */
  matrix?: Matrix;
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
}
