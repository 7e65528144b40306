// PP-OCR's output for a line: its likeliest characters, and the chance that it gives to any other reading.
import type { GreyPicture } from '../../documents/ink.ts';
import { cropOf, type Source, type TextLine } from '../detection/text-line.ts';

/** The likeliest characters at one place, the best first. An empty text stands for no new character. */
export type Step = { text: string; chance: number }[];

/** Takes a line that is 48 pixels tall and a multiple of 8 wide, and gives a step for every 8 pixels. */
export type RunPaddle = (line: GreyPicture) => Promise<Step[]>;

export interface PlacedStep {
  choices: Step;
  /** Along the line. */
  x: number;
}

export interface Character {
  text: string;
  x: number;
  chance: number;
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
    Array.from({ length: windows }, (_, index) => {
      const steps = Math.min(advance + windowOverlap, count - index * advance);
      return run(
        cropOf(source, line, start + index * advance * stride, scale, steps * pixelsPerStep, inputHeight),
      );
    }),
  );
  const joined = parts.reduce((before, part, index) => {
    // Two windows are joined where neither sees a character.
    const blank = (at: number): number => chanceOf(before[index * advance + at], '') + chanceOf(part[at], '');
    const seam = [8, 7, 9, 6, 10, 5, 11].reduce((found, at) => (blank(at) > blank(found) + 0.1 ? at : found));
    return [...before.slice(0, index * advance + seam), ...part.slice(seam)];
  });
  return joined.map((choices, index) => ({ choices, x: start + (index + 0.5) * stride }));
}

function chanceOf(step: Step | undefined, text: string): number {
  return step?.find((choice) => choice.text === text)?.chance ?? 0;
}

// The model was trained mostly on Chinese, and is shy of spaces.
const minSpaceChance = 0.1;

export function charactersIn(steps: PlacedStep[]): Character[] {
  const characters: Character[] = [];
  let previous = '';
  for (const { choices, x } of steps) {
    const { text = '', chance = 0 } = choices[0] ?? {};
    const last = characters.at(-1);
    if (text === '') {
      if (last && last.text !== ' ' && chanceOf(choices, ' ') > minSpaceChance)
        characters.push({ text: ' ', x, chance: 1 });
    } else if (last && text === previous)
      Object.assign(last, { x: (last.x + x) / 2, chance: Math.max(last.chance, chance) });
    else characters.push({ text, x, chance });
    previous = text;
  }
  return characters;
}

const folds = new Map<string, string>();

/** Leaves out what the model cannot be asked about: accents, spaces, the width of a character, the kind of a quote or dash. */
export function folded(text: string): string {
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
 * The chance of a text over some steps, summed over all its alignments. A character that the model lacks matches
 * anything. With `ignoreLookalikes` so do 0 and O, and 1, l and I, which it tells apart by habit more than by shape.
 */
export function chanceOfText(steps: PlacedStep[], text: string, ignoreLookalikes: boolean): number {
  const fold = (some: string): string =>
    ignoreLookalikes ? folded(some).replace(/[lI]/g, '1').replaceAll('O', '0') : folded(some);
  const letters = [...fold(text)];
  // Even states are the blanks around the letters.
  let states = new Float64Array(letters.length * 2 + 1).fill(1, 0, 1);
  for (const { choices } of steps) {
    const chances = new Map<string, number>();
    for (const choice of choices)
      chances.set(fold(choice.text), (chances.get(fold(choice.text)) ?? 0) + choice.chance);
    const before = states;
    states = before.map((own, state) => {
      const letter = state % 2 ? (letters[state >> 1] as string) : '';
      const skipped = letter && letter !== letters[(state >> 1) - 1] ? (before[state - 2] ?? 0) : 0;
      const chance = unknownToPaddle.test(letter) ? 0.3 : (chances.get(letter) ?? 0);
      return (own + (before[state - 1] ?? 0) + skipped) * chance;
    });
  }
  return Math.min(1, (states.at(-1) ?? 0) + (states.at(-2) ?? 0));
}
