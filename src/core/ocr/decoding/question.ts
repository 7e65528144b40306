import { best, clamp, sum } from '../statistics.ts';
import { likelyReadings, type Reading, type Speller } from './beam.ts';
import type { LinePicture } from './line-picture.ts';
import { pixelsPerStep } from './network.ts';
import type { Segment } from './segments.ts';
import type { PlacedStrip } from './strip.ts';

interface Candidate {
  text: string;
  /** The chance that each look gave it. */
  chances: number[];
  /** Where its spaces fall in the line. */
  spaces: number[];
}

/** A segment, with everything that has been read in it. */
export interface Question extends Segment {
  line: LinePicture;
  looks: number;
  candidates: Map<string, Candidate>;
}

export interface Answer extends Candidate {
  /** The mean of its chances. */
  chance: number;
  /** The chance that it is right, once its rivals and its cost are counted. */
  confidence: number;
  cost: number;
  alternatives: { text: string; chance: number }[];
}

// One look that misses a reading altogether must not be able to veto it.
const minChance = 0.002;
const maxAlternatives = 6;

/** What the network read within a segment. */
export function readingsIn(
  { cells, left, right, line }: Question,
  strip: PlacedStrip,
  chances: Float32Array,
  speller: Speller,
): Reading[] {
  const steps = Math.ceil(strip.width / pixelsPerStep);
  const spaceAt = (step: number): number =>
    step < steps ? (chances[step * speller.alphabet.size + speller.space] ?? 0) : 0;
  // Each look places the space a little differently.
  const stepNear = (x: number): number => {
    const step = clamp(Math.floor(strip.stepAt(x)), 0, steps);
    const peak = best([step, step - 1, step + 1, step - 2, step + 2], spaceAt) as number;
    return spaceAt(peak) > 0.2 ? peak : step;
  };
  const { size, blank } = speller.alphabet;
  const isMidLetter = (step: number): boolean =>
    chances
      .subarray(step * size, (step + 1) * size)
      .some((chance, code) => code !== blank && chance * (chances[(step - 1) * size + code] ?? 0) > 0.1);
  // A letter may take several steps. Cut among them, both words would get it.
  const stepAfter = (x: number): number => {
    let step = stepNear(x) + Number(spaceAt(stepNear(x)) > 0.2);
    while (step < steps && isMidLetter(step)) step++;
    return Math.min(steps, step);
  };
  const [from, to] = [left <= 0 ? 0 : stepAfter(left), right >= line.width ? steps : stepAfter(right)];
  if (!cells) return likelyReadings(chances, from, to, speller);
  const firstStep = strip.stepAt(cells.left);
  const readings = likelyReadings(chances, from, to, speller, {
    count: cells.count,
    firstStep,
    stepsEach: strip.stepAt(cells.left + cells.pitch) - firstStep,
  });
  return readings.map((reading) => ({ ...reading, text: straightQuotes(reading.text) }));
}

export function addLook(question: Question, readings: Reading[], strip: PlacedStrip): void {
  for (const { text: spelled, chance, spaceSteps } of readings) {
    // In print, two single quotes are a double one that was read in halves.
    const text = question.cells
      ? spelled
      : spelled.replace(/['‘’"“”]{2,}/g, (run) =>
          /^['‘’]["“”]$|^["“”]['‘’]$/.test(run) ? run : (/["“”]/.exec(run)?.[0] ?? '"'),
        );
    const key = straightQuotes(text);
    const candidate = question.candidates.get(key) ?? {
      text,
      chances: [],
      spaces: spaceSteps.map((step) => strip.xAt(step + 0.5)),
    };
    question.candidates.set(key, candidate);
    candidate.chances[question.looks] = (candidate.chances[question.looks] ?? 0) + chance;
  }
  question.looks++;
}

/** The reading that the looks agree on best, less the cost of its being unlike writing. */
export function answerTo(
  { candidates, looks }: Question,
  costOf: (text: string) => number,
): Answer | undefined {
  const scored = [...candidates.values()].map((candidate) => {
    const chances = Array.from({ length: looks }, (_, look) => candidate.chances[look] ?? 0);
    const support = sum(chances.map((chance) => Math.log(chance + minChance))) / looks;
    const cost = costOf(candidate.text);
    return {
      ...candidate,
      cost,
      chance: Math.min(1, sum(chances) / looks),
      weight: Math.exp(support - cost),
    };
  });
  const ranked = scored.sort((a, b) => b.weight - a.weight);
  const [winner] = ranked;
  if (!winner) return undefined;
  const unlisted = Math.max(0, 1 - sum(ranked.map(({ chance }) => chance))) * Math.exp(-winner.cost - 1);
  const share = winner.weight / (sum(ranked.map(({ weight }) => weight)) + unlisted);
  return {
    ...winner,
    // Being a word makes a reading likelier, but cannot make it certain.
    confidence: Math.min(share, winner.chance ** 0.4),
    alternatives: ranked.slice(0, maxAlternatives).map(({ text, chance }) => ({ text, chance })),
  };
}

function straightQuotes(text: string): string {
  return text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
}
