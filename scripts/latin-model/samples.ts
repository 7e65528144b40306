// Writes the English model's weights and then endless batches of training lines to standard output, for train.py.
// Usage: node scripts/latin-model/samples.ts FOLDER [SEED], where FOLDER has `fonts` and `texts`.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { stripOf } from '#core/ocr/decoding/strip.ts';
import { readModel } from '../../extensions/hub/features/extraction/ocr/model-file.ts';
import { createRandom } from '../detection/random.ts';
import { createLineDrawer } from './draw.ts';
import { addedSymbols, createTextSource } from './text.ts';

interface Line {
  label: string;
  width: number;
  pixels: Uint8Array;
}

// In ascents.
const lineLengths = [3, 6, 6, 10, 10, 13, 16, 16, 19, 22, 22, 26, 32];
// In pixels, for all the lines of a batch together.
const batchWidth = 5400;

const [folder = '.', seed = '1'] = process.argv.slice(2);
const random = createRandom(Number(seed));
const between = (low: number, high: number): number => low + random.next() * (high - low);

/** A line of JSON, and then the bytes that it describes. */
async function send(header: object, parts: Uint8Array[]): Promise<void> {
  const body = Buffer.concat(parts);
  const message = Buffer.concat([
    Buffer.from(`${JSON.stringify({ ...header, bytes: body.length })}\n`),
    body,
  ]);
  await new Promise((resolve) => process.stdout.write(message, resolve));
}

const english = createRequire(import.meta.url).resolve(
  '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz',
);
const { layers, alphabet } = readModel(readFileSync(english));
const symbols = Array.from({ length: alphabet.size }, (_, code) =>
  code === alphabet.blank ? '' : alphabet.letters[alphabet.codes.findIndex(([first]) => first === code)],
).concat(addedSymbols);
const matrices = [
  layers.filters,
  ...[layers.column, ...layers.sequence].flatMap(({ gates }) => gates),
  layers.output,
];
await send(
  { symbols, shapes: matrices.map(({ rows, inputs }) => [rows, inputs + 1]) },
  matrices.map(({ weights, scales, inputs }) => {
    const values = Float32Array.from(
      weights,
      (weight, at) => weight * (scales[Math.floor(at / (inputs + 1))] as number),
    );
    return new Uint8Array(values.buffer);
  }),
);

const drawLine = createLineDrawer(
  join(folder, 'fonts'),
  createTextSource(join(folder, 'texts'), random),
  (label) => [...label].every((symbol) => symbols.includes(symbol)),
  random,
);
process.stdout.on('error', () => process.exit());

function nextLine(): Line {
  const drawn = drawLine(random.pick(lineLengths));
  if (!drawn) return nextLine();
  const view = {
    ascent: between(0.54, 0.6),
    baseline: between(0.73, 0.77),
    stretch: between(0.95, 1.1),
    faint: between(0.03, 0.15),
    full: between(0.75, 0.95),
  };
  const { width, pixels } = stripOf(drawn.line, 0, drawn.line.width, view, layers.height);
  const bytes = new Uint8Array(pixels.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = ((pixels[at] as number) + 1) * 127.5 + 0.5;
  return { label: drawn.label, width, pixels: bytes };
}

for (;;) {
  // A batch is padded to its widest line, so lines of like width go together.
  const pool = Array.from({ length: 500 }, nextLine).sort((a, b) => b.width - a.width);
  const batches: Line[][] = [];
  while (pool.length > 0) batches.push(pool.splice(0, Math.ceil(batchWidth / (pool[0] as Line).width)));
  for (const lines of random.shuffle(batches))
    await send(
      { labels: lines.map(({ label }) => label), widths: lines.map(({ width }) => width) },
      lines.map(({ pixels }) => pixels),
    );
}
