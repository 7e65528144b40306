import type { Rect } from '#core/documents/ink.ts';
import { identity, type Matrix } from '#core/layout/transform.ts';
import type { Face } from './fonts.ts';

/** The part of PDF's graphics state that decides where things land. */
export interface GraphicsState {
  matrix: Matrix;
  /** The box around the clipping path. */
  clip: Rect;
  fill: string;
  stroke: string;
  fillAlpha: number;
  strokeAlpha: number;
  lineWidth: number;
  face?: Face;
  fontSize: number;
  /** At the start of the line of text, and how far along it the next glyph goes. */
  lineMatrix: Matrix;
  travelled: number;
  characterSpacing: number;
  wordSpacing: number;
  stretch: number;
  leading: number;
  rise: number;
  textMode: number;
}

export function initialState(matrix: Matrix, clip: Rect): GraphicsState {
  return {
    matrix,
    clip,
    fill: '#000000',
    stroke: '#000000',
    fillAlpha: 1,
    strokeAlpha: 1,
    lineWidth: 1,
    face: undefined,
    fontSize: 0,
    lineMatrix: identity,
    travelled: 0,
    characterSpacing: 0,
    wordSpacing: 0,
    stretch: 1,
    leading: 0,
    rise: 0,
    textMode: 0,
  };
}
