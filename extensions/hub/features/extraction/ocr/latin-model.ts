import type { Alphabet } from '#core/ocr/decoding/alphabet.ts';
import type { View } from '#core/ocr/decoding/strip.ts';
import type { Layers, Lstm, Matrix } from './layers.ts';

interface Header {
  /** What each output of the network stands for; the blank is empty. */
  symbols: string[];
  /** The rows and columns of each matrix: the filters, four gates for each LSTM, and the output. */
  shapes: [number, number][];
}

const inputHeight = 36;
// Smaller than Tesseract's, to leave room for the accent on a capital.
const views: [View, ...View[]] = [
  { ascent: 0.57, baseline: 0.75, stretch: 1, faint: 0.06, full: 0.88 },
  { ascent: 0.6, baseline: 0.76, stretch: 1.1, faint: 0.14, full: 0.92 },
  { ascent: 0.54, baseline: 0.74, stretch: 1.08, faint: 0.04, full: 0.76 },
];
const isMark = (symbol: string): boolean => /\p{M}/u.test(symbol);

/**
 * Reads the file that scripts/latin-model/train.py writes: a line of JSON, then for each matrix a little-endian
 * 32-bit scale for every row and a signed byte for every weight.
 */
export function readLatinModel(file: Buffer): { layers: Layers; alphabet: Alphabet; views: typeof views } {
  let at = file.indexOf('\n') + 1;
  const { symbols, shapes }: Header = JSON.parse(file.toString('utf8', 0, at));
  const matrices = shapes.map(([rows, columns]): Matrix => {
    const scales = Float64Array.from({ length: rows }, (_, row) => file.readFloatLE(at + row * 4));
    const weights = new Int8Array(file.buffer, file.byteOffset + at + rows * 4, rows * columns);
    at += rows * (4 + columns);
    return { rows, inputs: columns - 1, weights, scales };
  });
  const lstm = (index: number): Lstm => ({
    gates: matrices.slice(1 + index * 4, 5 + index * 4),
    reversed: index === 2,
  });
  const layers = {
    height: inputHeight,
    filters: matrices[0] as Matrix,
    column: lstm(0),
    sequence: [1, 2, 3].map(lstm),
    output: matrices.at(-1) as Matrix,
  };

  // An accented letter is spelled as its base letter and then the accent.
  const spellings = symbols.flatMap((symbol, code): [string, number[]][] => {
    if (isMark(symbol)) return [];
    const accented = symbols.flatMap((mark, markCode): [string, number[]][] => {
      const letter = (symbol + mark).normalize('NFC');
      return isMark(mark) && /^[a-z]$/i.test(symbol) && /^[\u00c0-\u017f]$/.test(letter)
        ? [[letter, [code, markCode]]]
        : [];
    });
    return [[symbol, [code]], ...accented];
  });
  const [letters, codes] = [spellings.map(([letter]) => letter), spellings.map(([, spelling]) => spelling)];
  return { layers, views, alphabet: { size: symbols.length, blank: symbols.indexOf(''), letters, codes } };
}
