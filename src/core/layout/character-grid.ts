import { median, pairs, share } from '../collections.ts';
import type { InkWord } from '../documents/ink.ts';
import { centreX, centreY, widthOf } from '../geometry/rect.ts';
import type { Fragment } from './fragment.ts';

/** Lines more than this many ems apart have a blank line between them. */
const maxLeading = 2.2;
const maxBlankRun = 200;

export const lengthOf = (word: InkWord): number => [...word.text].length;

/** Drops an editor's line numbers: they count up by one, left of everything else. */
export function withoutLineNumbers(lines: InkWord[][]): InkWord[][] {
  const numbers = lines.flatMap(([first]) => (first && /^\d+[:|]?$/.test(first.text) ? first : []));
  const steps = pairs(numbers).map(([a, b]) => Number.parseInt(b.text, 10) - Number.parseInt(a.text, 10));
  if (numbers.length < Math.max(2, lines.length * 0.6) || share(steps, (step) => step === 1) < 0.6)
    return lines;
  const edge = median(numbers.map((number) => number.right));
  return lines.map((words) =>
    words.filter((word, at) => at > 0 || centreX(word) > edge || word.text.length > 5),
  );
}

/** Rebuilds monospaced text, with its indentation and blank lines, from the positions of its words. */
export function monospacedText(lines: Fragment[], allLines: Fragment[]): string {
  const pitch =
    median(lines.flatMap((line) => line.words.flatMap((word) => word.pitch ?? []))) ||
    median(lines.map((line) => line.size)) * 0.6;
  // OCR boxes are narrower than the character cells they cover, by about the same amount on each side.
  const bearing = (word: InkWord): number =>
    Math.max(0, Math.min(pitch / 2, (lengthOf(word) * pitch - widthOf(word)) / 2));
  const startOf = (word: InkWord): number => word.left - bearing(word);
  const starts = lines.map((line) => startOf(line.words[0] as InkWord));
  const leftmost = starts.reduce((a, b) => Math.min(a, b));
  const margin = median(starts.filter((start) => start < leftmost + pitch * 0.6));
  const steps = pairs(allLines).map(([above, below]) => centreY(below) - centreY(above));
  const closest = steps.reduce((a, b) => Math.min(a, b), Infinity);
  const em = median(lines.map((line) => line.size));
  const usual = median(steps.filter((step) => step < Math.max(closest, em) * 1.5));
  const leading = usual > em * maxLeading ? usual / 2 : usual;

  return lines
    .map((line, at) => {
      const above = lines[at - 1];
      const breaks = above ? Math.max(1, Math.round((centreY(line) - centreY(above)) / (leading || em))) : 0;
      let pen = margin;
      const words = line.words.map((word, index) => {
        const spaces = Math.max(
          index > 0 && word.left - pen > pitch / 2 ? 1 : 0,
          Math.round((startOf(word) - pen) / pitch),
        );
        pen = word.right + bearing(word);
        return ' '.repeat(Math.min(spaces, maxBlankRun)) + word.text;
      });
      return '\n'.repeat(Math.min(breaks, maxBlankRun)) + words.join('');
    })
    .join('');
}
