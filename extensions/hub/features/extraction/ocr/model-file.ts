import { gunzipSync } from 'node:zlib';
import { HubError, hasCode } from '#core/errors.ts';
import type { Alphabet } from '#core/ocr/decoding/alphabet.ts';
import { byteReader } from './byte-reader.ts';
import { type Layers, readLayers } from './layers.ts';

/** What SmrtHub uses of a Tesseract 4 or 5 `.traineddata` file. */
export interface Model {
  layers: Layers;
  alphabet: Alphabet;
  isWord(word: string): boolean;
}

const parts = { network: 17, words: 19, characters: 21, codes: 22 };
const maxModelBytes = 256 * 1024 * 1024;
const maxParts = 100;

/** Whether it is a model that only Tesseract itself can run. Fails if the bytes are no model at all. */
export function needsTesseract(bytes: Uint8Array): boolean {
  try {
    readModel(bytes);
    return false;
  } catch (error) {
    if (hasCode(error, 'unsupported')) return true;
    throw error;
  }
}

export function inflateModel(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0x1f && bytes[1] === 0x8b
    ? gunzipSync(bytes, { maxOutputLength: maxModelBytes })
    : bytes;
}

export function readModel(bytes: Uint8Array): Model {
  try {
    const part = partsOf(inflateModel(bytes));
    const [network, characters, codes] = [part(parts.network), part(parts.characters), part(parts.codes)];
    if (!network || !characters || !codes) {
      throw new HubError(
        'unsupported',
        'The file has no LSTM model. Use a .traineddata file made for Tesseract 4 or 5.',
      );
    }
    const reader = byteReader(network);
    const layers = readLayers(reader);
    // The network's description, its training flags and two iteration counts.
    reader.text();
    reader.bytes(12);
    const letters = readCharacters(characters);
    const alphabet = { size: layers.output.rows, blank: reader.integer(), letters, codes: readCodes(codes) };
    return { layers, alphabet, isWord: wordTest(part(parts.words), letters) };
  } catch (cause) {
    if (cause instanceof HubError) throw cause;
    throw new HubError(
      'damaged',
      'The file is not a .traineddata file, or it is cut short. Download it again.',
      { cause },
    );
  }
}

/** The file starts with the offset of each part, or -1 for one that it lacks. */
function partsOf(bytes: Uint8Array): (index: number) => Uint8Array | undefined {
  const reader = byteReader(bytes);
  const count = reader.integer();
  if (count < 1 || count > maxParts) throw new RangeError('There is no table of parts.');
  const offsets = Array.from({ length: count }, reader.long);
  if (offsets.some((offset) => offset > bytes.length || offset < -1))
    throw new RangeError('A part is missing.');
  return (index) => {
    const start = offsets[index] ?? -1;
    return start < 0
      ? undefined
      : bytes.subarray(
          start,
          offsets.slice(index + 1).find((offset) => offset >= 0),
        );
  };
}

/** A count, then a line for each character. The first three stand for a space and two markers. */
function readCharacters(bytes: Uint8Array): string[] {
  const [count, ...lines] = new TextDecoder().decode(bytes).split('\n');
  return lines
    .slice(0, Number(count))
    .map((line, index) => (index === 0 ? ' ' : index < 3 ? '' : line.slice(0, line.indexOf(' '))));
}

/** The network spells each character with one code or, in large scripts, several. */
function readCodes(bytes: Uint8Array): number[][] {
  const reader = byteReader(bytes);
  const codes: number[][] = [];
  for (let count = reader.integer(); count > 0; count--) {
    reader.byte();
    const code: number[] = [];
    for (let length = reader.integer(); length > 0; length--) code.push(reader.integer());
    codes.push(code);
  }
  return codes;
}

const graphHeaderBytes = 10;
const [lastEdge, wordEnd] = [1, 4];

/** The word list is a graph of 64-bit edges, read in place: a letter, three flags, then the next node's first edge. */
function wordTest(graph: Uint8Array | undefined, letters: string[]): Model['isWord'] {
  if (!graph) return () => false;
  const view = new DataView(graph.buffer, graph.byteOffset, graph.length);
  const letterRange = 2 ** Math.ceil(Math.log2(view.getInt32(2, true)));
  const edges = Math.min(view.getInt32(6, true), (graph.length - graphHeaderBytes) >> 3);
  const ids = new Map(letters.map((letter, id) => [letter, id]));

  function follow(node: number, id: number | undefined, isLast: boolean): number | undefined {
    for (let index = node; index < edges; index++) {
      const offset = graphHeaderBytes + index * 8;
      const edge = view.getUint32(offset, true) + view.getUint32(offset + 4, true) * 2 ** 32;
      const flags = Math.floor(edge / letterRange) % 8;
      if (edge % letterRange === id && (!isLast || flags & wordEnd))
        return Math.floor(edge / letterRange / 8);
      if (flags & lastEdge) break;
    }
    return undefined;
  }

  return (word) => {
    const spelling = [...word];
    let node: number | undefined = 0;
    for (const [index, letter] of spelling.entries()) {
      // An edge that leads back to the root is a dead end.
      if (node === undefined || (node === 0 && index > 0)) return false;
      node = follow(node, ids.get(letter), index === spelling.length - 1);
    }
    return node !== undefined && word !== '';
  };
}
