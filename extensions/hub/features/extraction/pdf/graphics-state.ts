import type { Rect } from '#core/documents/ink.ts';
import { identity, type Matrix } from '#core/layout/transform.ts';
import type { PdfFont } from './fonts.ts';

/** A path as pdf.js packs it, with its place on the page. */
export interface Path {
  steps: ArrayLike<number>;
  matrix: Matrix;
  isEvenOdd: boolean;
}

/** The part of PDF's graphics state that decides where things land, and whether they show. */
export interface GraphicsState {
  matrix: Matrix;
  /** The box around the clipping path. */
  clip: Rect;
  clipPaths: Path[];
  /** A colour as `#rrggbb`, or `pattern`. */
  fill: string;
  stroke: string;
  fillAlpha: number;
  strokeAlpha: number;
  /** The product of the alphas of the enclosing groups. */
  groupAlpha: number;
  /** Whether a blend mode, a soft mask, a transfer function or a clip to letters changes what is painted. */
  effects: { BM?: boolean; SMask?: boolean; TR?: boolean; textClip?: boolean; ofGroup?: boolean };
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
    clipPaths: [],
    fill: '#000000',
    stroke: '#000000',
    fillAlpha: 1,
    strokeAlpha: 1,
    groupAlpha: 1,
    effects: {},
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

export const isBlended = ({ effects }: GraphicsState): boolean => Object.values(effects).includes(true);

export const fillsOpaquely = (state: GraphicsState): boolean =>
  state.fillAlpha * state.groupAlpha === 1 && !isBlended(state);
