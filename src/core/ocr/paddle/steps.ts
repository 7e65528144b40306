// PP-OCR's output for a line: its likeliest characters, and the chance that it gives to any other reading.
import type { GreyPicture } from '../../documents/ink.ts';
import type { Span } from '../decoding/extents.ts';
import { cropOf, type Source, type TextLine } from '../detection/text-line.ts';
import { best, histogramQuantile, quantile } from '../statistics.ts';

/** The likeliest characters at one place, the best first. An empty text stands for no new character. */
export type Step = { text: string; chance: number }[];

/** Takes a line that is 48 pixels tall and a multiple of 8 wide, and gives a step for every 8 pixels. */
export type RunPaddle = (line: GreyPicture) => Promise<Step[]>;

export interface PlacedStep {
  choices: Step;
  /** Along the line. */
  x: number;
  /** The gaps in the ink that have their middle here. */
  gaps: Span[];
}

export interface Character {
  text: string;
  x: number;
  chance: number;
  /** What else it may be, from the step that was surest of it. */
  choices: Step;
  firstStep: number;
  lastStep: number;
  /** Between it and the character before: the chance of a space, and the widest gap in the ink. */
  spaceChance: number;
  gapBefore: number;
  /** Where its ink starts and ends, if a gap shows that. */
  left?: number;
  right?: number;
}

const [inputHeight, pixelsPerStep] = [48, 8];
// In steps. The model's time grows faster than the width, and its accuracy falls.
const [minWindow, maxWindow, windowOverlap] = [6, 100, 16];
// The Latin letters and the symbols that the model's dictionary lacks, accents aside.
const unknownToPaddle = /[ßøØæÆœŒłŁıđĐ¿¡€£¢₹©«†„✓γδλσΔ½¼¾]/u;

/** Reads the part of a line between two distances along it. */
export async function readSteps(
  source: Source,
  line: TextLine,
  from: number,
  to: number,
  run: RunPaddle,
): Promise<PlacedStep[]> {
  const scale = inputHeight / line.height;
  const stride = pixelsPerStep / scale;
  const count = Math.max(minWindow, Math.ceil((to - from) / stride));
  const start = (from + to - count * stride) / 2;
  const windows = Math.max(1, Math.ceil((count - windowOverlap) / (maxWindow - windowOverlap)));
  const advance = Math.ceil((count - windowOverlap) / windows);
  const parts = await Promise.all(
    Array.from({ length: windows }, async (_, index) => {
      const steps = Math.min(advance + windowOverlap, count - index * advance);
      const origin = start + index * advance * stride;
      const crop = cropOf(source, line, origin, scale, steps * pixelsPerStep, inputHeight);
      keepColumns(crop, Math.floor((from - origin) * scale), Math.ceil((to - origin) * scale));
      stretchContrast(crop);
      const gaps = Map.groupBy(gapsIn(crop), ([left, right]) =>
        Math.floor((left + right) / 2 / pixelsPerStep),
      );
      return (await run(crop)).map((choices, at) => ({
        choices,
        x: origin + (at + 0.5) * stride,
        gaps: (gaps.get(at) ?? []).map(
          ([left, right]): Span => [origin + left / scale, origin + right / scale],
        ),
      }));
    }),
  );
  return parts.reduce((before, part, index) => {
    // Two windows are joined where neither sees a character.
    const blank = (at: number): number =>
      chanceOf(before[index * advance + at]?.choices, '') + chanceOf(part[at]?.choices, '');
    const seam = [8, 7, 9, 6, 10, 5, 11].reduce((found, at) => (blank(at) > blank(found) + 0.1 ? at : found));
    return [...before.slice(0, index * advance + seam), ...part.slice(seam)];
  });
}

/** Repeats the columns at `from` and `to` outwards, in place, to hide the neighbouring words. */
function keepColumns({ width, pixels }: GreyPicture, from: number, to: number): void {
  for (let row = 0; row < pixels.length; row += width) {
    if (from > 0) pixels.fill(pixels[row + from] as number, row, row + from);
    if (to < width) pixels.fill(pixels[row + to - 1] as number, row + to, row + width);
  }
}

/** Makes pale print as dark as the model is used to, in place. */
function stretchContrast({ pixels }: GreyPicture): void {
  const counts = new Uint32Array(256);
  for (const shade of pixels) (counts[shade] as number)++;
  const [dark, light] = [histogramQuantile(counts, 0.01), histogramQuantile(counts, 0.99)];
  const gain = Math.min(4, 200 / (light - dark));
  if (gain <= 1) return;
  const shades = Uint8ClampedArray.from(counts, (_, shade) => 128 + (shade - (dark + light) / 2) * gain);
  for (let at = 0; at < pixels.length; at++) pixels[at] = shades[pixels[at] as number] as number;
}

/** Finds the runs of columns that are of one shade from top to bottom. */
function gapsIn({ width, height, pixels }: GreyPicture): Span[] {
  const ranges = Uint8Array.from({ length: width }, (_, x) => {
    let [dark, light] = [255, 0];
    for (let y = 6; y < height - 6; y++) {
      dark = Math.min(dark, pixels[y * width + x] as number);
      light = Math.max(light, pixels[y * width + x] as number);
    }
    return light - dark;
  });
  const blank = quantile(ranges, 0.85) * 0.35;
  const gaps: Span[] = [];
  for (let [x, start] = [0, 0]; x <= width; x++) {
    if (x < width && (ranges[x] as number) < blank) continue;
    if (x > start) gaps.push([start, x]);
    start = x + 1;
  }
  return gaps;
}

function chanceOf(step: Step | undefined, text: string): number {
  return step?.find((choice) => choice.text === text)?.chance ?? 0;
}

/** The likeliest characters, without the spaces. */
export function charactersIn(steps: PlacedStep[]): Character[] {
  const characters: Character[] = [];
  for (const [at, { choices, x }] of steps.entries()) {
    const { text = '', chance = 0 } = choices[0] ?? {};
    const last = characters.at(-1);
    if (text.trim() === '') continue;
    if (last?.text === text && last.lastStep === at - 1) {
      Object.assign(last, { x: (last.x + x) / 2, lastStep: at }, chance > last.chance && { chance, choices });
      continue;
    }
    // The model often gives one quote, dash or semicolon twice, in two of its forms.
    const pair = last && at - last.lastStep <= 2 ? folded(last.text + text) : '';
    if (last && (/^['"]{2}$/.test(pair) || (last.text !== text && /^(\p{P})\1$/u.test(pair)))) {
      Object.assign(last, { lastStep: at }, pair === "''" || pair === `'"` ? { text: '"' } : {});
      for (const step of steps.slice(last.firstStep + 1, at + 1)) step.choices = [{ text: '', chance: 1 }];
      continue;
    }
    const between = steps.slice(last ? last.lastStep + 1 : 0, at + 1);
    const gap = widestGapIn(between);
    if (last) last.right = gap?.[0];
    characters.push({
      text,
      x,
      chance,
      choices,
      firstStep: at,
      lastStep: at,
      spaceChance: Math.max(0, ...between.map((step) => chanceOf(step.choices, ' '))),
      gapBefore: gap ? gap[1] - gap[0] : 0,
      left: gap?.[1],
    });
  }
  const last = characters.at(-1);
  if (last) last.right = widestGapIn(steps.slice(last.lastStep + 1))?.[0];
  return characters;
}

function widestGapIn(steps: PlacedStep[]): Span | undefined {
  return best(
    steps.flatMap(({ gaps }) => gaps),
    ([left, right]) => right - left,
  );
}

const folds = new Map<string, string>();

export const isUnknownToPaddle = (text: string): boolean => unknownToPaddle.test(text);

/** Leaves out what the model cannot be asked about: accents, spaces, the width of a character, the kind of a quote or dash. */
export function folded(text: string): string {
  if (/^[!-_a-~]*$/.test(text)) return text;
  return [...text]
    .map((character) => {
      const known =
        folds.get(character) ??
        (unknownToPaddle.test(character)
          ? character
          : character
              .normalize('NFKD')
              .replace(/[\p{M}\s]/gu, '')
              .replace(/[‘’`′]/, "'")
              .replace(/[“”″]/, '"')
              .replace(/[–—−]/, '-')
              .replace('。', '.')
              .replace('·', '•'));
      folds.set(character, known);
      return known;
    })
    .join('');
}

/**
 * The chance of a text over some steps, summed over all its alignments. Characters are compared after `fold`, and one
 * that the model lacks matches anything.
 */
export function chanceOfText(steps: PlacedStep[], text: string, fold: (text: string) => string): number {
  const letters = [...fold(text)];
  const keys = new Map<string, string>();
  const unknown = letters.map(isUnknownToPaddle);
  // Even states are the blanks around the letters.
  let states = new Float64Array(letters.length * 2 + 1).fill(1, 0, 1);
  for (const { choices } of steps) {
    const chances = new Map<string, number>();
    for (const choice of choices) {
      const key = keys.get(choice.text) ?? fold(choice.text);
      keys.set(choice.text, key);
      chances.set(key, (chances.get(key) ?? 0) + choice.chance);
    }
    const before = states;
    states = before.map((own, state) => {
      const letter = state % 2 ? (letters[state >> 1] as string) : '';
      const skipped = letter && letter !== letters[(state >> 1) - 1] ? (before[state - 2] ?? 0) : 0;
      const chance =
        letter && unknown[state >> 1]
          ? 0.3 * (1 - (chances.get('') ?? 0)) + 0.01
          : (chances.get(letter) ?? 0);
      return (own + (before[state - 1] ?? 0) + skipped) * chance;
    });
  }
  return Math.min(1, (states.at(-1) ?? 0) + (states.at(-2) ?? 0));
}
