const maxTokensPerLine = 80;
const maxTokens = 900;

const tokenPattern = /[A-Za-z_][A-Za-z\d_]*|\d\w*|[\p{L}\p{M}]+|\S/gu;
const commentMarker = /^(?:\/\/[/!]?|\/\*+|\*(?= |$)|#+(?= |$)|--+(?= |$)|;+(?= ))/;

const shapes = [
  /^\d/,
  /^[a-z]$/,
  /^[a-z][a-z\d]*$/,
  /^[A-Z][a-z\d]*$/,
  /^[A-Z][A-Z\d_]*$/,
  /^[a-z][a-z\d_]*$/,
  /^[a-z][A-Za-z\d]*$/,
  /^[A-Z][A-Za-z\d]*$/,
  /^_\w/,
  /^\w\w/,
  /^\p{L}/u,
];

function mix(first: number, second: number): number {
  const mixed = Math.imul(first ^ (first >>> 15), 0x85ebca6b) + second;
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
}

function hashOf(token: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < token.length; at++) hash = Math.imul(hash ^ token.charCodeAt(at), 0x01000193);
  return hash;
}

/** Returns a token's shape: the naming style of an identifier, or the character itself for punctuation. */
function shapeOf(token: string, hash: number): number {
  if (token.length === 1 && token < '\x7f' && !/\w/.test(token)) return hash;
  return shapes.findIndex((shape) => shape.test(token)) + 2;
}

/**
 * Extracts hashed features: tokens, n-grams of tokens and shapes, and how lines start, end and follow each
 * other. The model must be retrained after any change here.
 */
export function featuresOf(lines: readonly string[]): Int32Array {
  const found = new Set<number>();
  const add = (kind: number, first: number, second = 0): void =>
    void found.add(mix(mix(kind, first), second) >> 1);
  let budget = maxTokens;
  let above = { indent: 0, first: 0, last: 0 };
  for (const line of lines) {
    const indent = line.search(/\S/);
    if (indent < 0) {
      add(1, above.last);
      above = { ...above, first: 0, last: 0 };
      continue;
    }
    // Words in comments get separate features, so that they do not count as evidence of prose.
    const marker = commentMarker.exec(line.slice(indent))?.[0];
    const context = marker === undefined ? 0 : hashOf(marker.slice(0, 3));
    let [word, earlierWord, shape, pair, triple] = [0, 0, 0, 0, 0];
    let [first, firstShape, outline, count, end] = [0, 0, 0, 0, indent];
    for (const { 0: token, index } of line.matchAll(tokenPattern)) {
      const hash = hashOf(token);
      const plainShape = shapeOf(token, hash);
      const gap = index > end ? 1 : 0;
      const nextShape = mix(plainShape, gap);
      add(2 + context, hash);
      add(3 + context, word, hash + gap);
      add(4 + context, pair, nextShape);
      if (marker === undefined) {
        add(5, word, nextShape);
        add(6, shape, hash + gap);
        add(7, triple, nextShape);
        add(8, mix(earlierWord, shape), nextShape);
        if (token.length > 5) add(9, hashOf(token.slice(0, 3)), plainShape);
      }
      if (count === 0) [first, firstShape] = [hash, plainShape];
      if (count < 6) outline = mix(outline, nextShape);
      triple = mix(pair, nextShape);
      pair = mix(shape, nextShape);
      earlierWord = word;
      word = hash;
      shape = nextShape;
      end = index + token.length;
      if (++count === maxTokensPerLine) break;
    }
    const step = Math.max(-5, Math.min(5, indent - above.indent));
    add(10 + context, word);
    add(11 + context, pair);
    add(12 + context, triple);
    add(13, first, shape);
    add(14, outline, shape);
    add(15, above.last, firstShape);
    add(16, above.first, first);
    add(17, mix(above.last, step), line.charCodeAt(0) === 9 ? 1 : 0);
    add(18, first, Math.sign(step));
    above = { indent, first, last: shape };
    budget -= count;
    if (budget <= 0) break;
  }
  return Int32Array.from(found);
}
