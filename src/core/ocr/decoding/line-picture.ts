import type { GreyPicture } from '../../documents/ink.ts';

/** One level line of text: 0 is paper and 255 is full ink. Positions are in its own pixels. */
export interface LinePicture extends GreyPicture {
  baseline: number;
  ascent: number;
  /** Its letters are all of one height, which may be that of the short ones. */
  mayBeShort: boolean;
  isPhotograph: boolean;
  /** 1 for each column that has ink. */
  inked: Uint8Array;
  /** Where a word must end, in order. */
  breaks: number[];
  /** The character cells of each stretch, for monospaced text. */
  grids: { left: number; right: number; pitch: number; origin: number }[];
}

export interface LineWord {
  text: string;
  left: number;
  right: number;
  /** The chance that it is right. */
  confidence: number;
  /** The likeliest readings, this one among them, each with the chance that the network alone gave it. */
  alternatives?: { text: string; chance: number }[];
  isMonospaced?: boolean;
  /** It is set in capitals of two sizes, and the smaller are given in lower case. */
  isSmallCapitals?: boolean;
  /** It is in the language's word list. */
  known: boolean;
}

/** `hasty` gives up the second look at doubtful words. */
export type ReadLines = (lines: LinePicture[], hasty: boolean) => Promise<LineWord[][]>;
