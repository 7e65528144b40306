import type { Reading } from '../decoding/beam.ts';
import type { LinePicture } from '../decoding/line-picture.ts';
import { sum } from '../statistics.ts';
import { activations, type GlyphWeights } from './classifier.ts';
import { cellFeatures, glyphs } from './features.ts';

export interface CellRun {
  left: number;
  pitch: number;
  count: number;
}

// Neither network can veto a glyph outright. The classifier has the larger say on a screen, and the smaller on paper.
const onScreen = { glyphFloor: 0.002, lineFloor: 0.03, lineWeight: 0.6 };
const onPaper = { glyphFloor: 0.05, lineFloor: 0.005, lineWeight: 1 };
const beamWidth = 12;
// The line network's alphabet lacks these, so its silence says nothing against them.
const unspoken = '^`';

/**
 * The line network knows words but was trained on print, and confuses the l, 1, 0 and ] of coding fonts. The glyph
 * classifier knows those fonts but sees one cell. This gives the likeliest words by both, and the number of
 * cells on which they agree, or which are plain to see.
 */
export function cellReadings(
  line: LinePicture,
  cells: CellRun,
  heard: Reading[],
  weights: GlyphWeights,
): { readings: Reading[]; agreed: number } {
  const { glyphFloor, lineFloor, lineWeight } = line.isPhotograph ? onPaper : onScreen;
  let agreed = 0;
  const spelled = heard
    .map(({ text, chance }) => ({ letters: [...text], chance }))
    .filter(({ letters }) => letters.length === cells.count);
  const total = sum(spelled.map(({ chance }) => chance));
  let beam: Reading[] = [{ text: '', chance: 1, spaceSteps: [] }];

  for (let cell = 0; cell < cells.count; cell++) {
    const place = {
      left: cells.left + cell * cells.pitch,
      pitch: cells.pitch,
      baseline: line.baseline,
      ascent: line.ascent,
    };
    const seen = activations(weights, cellFeatures(line, place)).at(-1) as Float32Array;
    const votes = new Map<string, number>();
    for (const { letters, chance } of spelled)
      votes.set(letters[cell] as string, (votes.get(letters[cell] as string) ?? 0) + chance / total);

    const isPlain = !line.isPhotograph && Math.max(...seen) > 0.93;
    agreed += Number(
      isPlain ||
        [...votes].some(
          ([letter, vote]) =>
            vote * total ** (1 / cells.count) > 0.15 && (seen[letter.charCodeAt(0) - 33] ?? 1) > 0.2,
        ),
    );
    const scores = [...new Set([...glyphs, ...votes.keys()])].map((letter) => {
      // The classifier knows only ASCII, so any other letter is the line network's call.
      const looks =
        seen[letter.charCodeAt(0) - 33] ?? foreignPrior(letter, seen) * (votes.get(letter) ?? 0) * total;
      const sounds = unspoken.includes(letter) && !line.isPhotograph ? 0.3 : (votes.get(letter) ?? 0);
      return { letter, score: (looks + glyphFloor) * (sounds + lineFloor) ** lineWeight };
    });
    const whole = sum(scores.map(({ score }) => score));
    const likely = scores.filter(({ score }) => score > whole * 0.004);
    beam = beam
      .flatMap((prefix) =>
        likely.map(({ letter, score }) => ({
          ...prefix,
          text: prefix.text + letter,
          chance: (prefix.chance * score) / whole,
        })),
      )
      .sort((a, b) => b.chance - a.chance)
      .slice(0, beamWidth);
  }
  return { readings: beam, agreed };
}

function foreignPrior(letter: string, seen: Float32Array): number {
  return /\p{L}/u.test(letter) ? 1 : 1 - Math.max(...seen);
}
