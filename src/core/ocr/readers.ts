import type { ReadLines } from './decoding/line-picture.ts';
import type { IsWord } from './decoding/plausibility.ts';
import type { RunDetector } from './detection/detect.ts';
import type { IsShared } from './paddle/kanji.ts';
import type { RunPaddle } from './paddle/steps.ts';

/** The networks, which run outside core. */
export interface Readers extends LanguageFacts {
  /** Tesseract's kind of network, one for each language. */
  readLines: ReadLines;
  runDetector: RunDetector;
  runPaddle: RunPaddle;
}

/** What the loaded languages change outside the LSTM networks. */
export interface LanguageFacts {
  /** By the word lists of all the languages. */
  isWord: IsWord;
  /** Some language is in a script whose lines are found by `joinIntoBands`. */
  needsBands: boolean;
  /** Set when a language has Chinese characters, which PP-OCR then checks. */
  isShared?: IsShared;
}
