import type { ReadLines } from './decoding/line-picture.ts';
import type { IsWord } from './decoding/plausibility.ts';
import type { RunDetector } from './detection/detect.ts';
import type { RunPaddle } from './paddle/steps.ts';

/** The networks, which run outside core. */
export interface Readers {
  /** Tesseract's kind of network, one for each language. */
  readLines: ReadLines;
  runDetector: RunDetector;
  runPaddle: RunPaddle;
  /** By the word lists of all the languages. */
  isWord: IsWord;
}
