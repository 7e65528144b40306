import type { Rotation } from './document.ts';

export interface Rect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/**
 * A word from a text layer or from OCR. Its rectangle is one em tall whatever its letters: from 0.8 em above the
 * baseline to 0.2 em below, so its height is the font size.
 */
export interface InkWord extends Rect {
  text: string;
  /** The chance that it is right; always 1 from a text layer. */
  confidence: number;
  bold?: boolean;
  /** The width of a character cell, when the font is known to be monospaced. */
  pitch?: number;
  /** It is the value of a form's field, or its tick box. */
  isField?: boolean;
  /** A text layer has a space character after it. */
  hasSpaceAfter?: boolean;
  /** Words of a text layer that were painted in one go, a space apart, share this number. */
  run?: number;
  /** The rest of its text was clipped away, as at the edge of a cell. */
  isCut?: boolean;
  /** The gap before it is hidden text, and no gutter. */
  isAfterHidden?: boolean;
}

/** Such a word is wrong often enough that the user should be told. */
export function isUncertain({ confidence }: { confidence: number }): boolean {
  return confidence < 0.75;
}

/** What is on an upright, straight page, in no order. */
export interface PageInk {
  width: number;
  height: number;
  words: InkWord[];
  /** Horizontal and vertical lines and the edges of shaded boxes, as thin rectangles. */
  rules: Rect[];
  /** The word lists of the languages that OCR read it in. */
  isWord?(word: string): boolean;
}

/** One byte a pixel, row by row; 0 is black. */
export interface GreyPicture {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** In pixels of the picture once it has been turned upright and straightened. */
export interface Recognised extends PageInk {
  rotation: Rotation;
  /** The slope of the text lines in the upright picture, in radians, clockwise. */
  skew: number;
  /** Set when the picture was also scaled or flattened: leads back to the upright picture, in place of `skew`. */
  unflatten?(rect: Rect): Rect;
  /** Lines that run at an angle to the page, each word with the rectangle around it. */
  slanted?: InkWord[][];
  /** The words are the labels of a chart or a diagram. */
  isFigure?: boolean;
  /** What looks like text and gave none. */
  unreadable?: Rect[];
  /** Words in a script that no loaded model reads. They are among the unreadable. */
  foreign?: (Rect & { script: string })[];
}

export interface RecogniseOptions {
  /** Neither turn nor straighten: the result must line up with a text layer. */
  asIs?: boolean;
  /** For a picture beside a document's text, which is likely to be a figure: its pixels for each point of the page. */
  figureScale?: number;
}

export type Recognise = (picture: GreyPicture, options?: RecogniseOptions) => Promise<Recognised>;
