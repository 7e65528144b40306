import type { Rect } from '#core/documents/ink.ts';
import { identity, type Matrix } from '#core/layout/transform.ts';
import type { PdfFont } from './fonts.ts';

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
  font?: PdfFont;
  fontSize: number;
  /** At the start of the line of text, and how far along it the next glyph goes. */
  lineMatrix: Matrix;
  lineOffset: number;
  characterSpacing: number;
  wordSpacing: number;
  horizontalScale: number;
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
    font: undefined,
    fontSize: 0,
    lineMatrix: identity,
    lineOffset: 0,
    characterSpacing: 0,
    wordSpacing: 0,
    horizontalScale: 1,
    leading: 0,
    rise: 0,
    textMode: 0,
  };
}
