import { best, clamp, sum } from '../statistics.ts';
import { type Alphabet, spellingTree } from './alphabet.ts';
import { likelyReadings, type Speller } from './beam.ts';
import type { LinePicture, LineWord } from './line-picture.ts';
import type { Network } from './network.ts';
import { type IsWord, implausibility, isKnown } from './plausibility.ts';
import { gapsOf, gridSegments, type Segment, spacedSegments } from './segments.ts';
import { type PlacedStrip, stripOf, type View } from './strip.ts';

export const tune = {
  views: [
    { ascent: 0.62, baseline: 0.73, stretch: 1, faint: 0.05, full: 0.9 },
    { ascent: 0.7, baseline: 0.76, stretch: 1.1, faint: 0.15, full: 0.85 },
    { ascent: 0.55, baseline: 0.7, stretch: 1, faint: 0.05, full: 0.75 },
  ] as View[],
  settled: 0.97,
  floor: 0.002,
  context: 2,
  lm: 1,
  pad: [2, 6],
};

interface Candidate {
  text: string;
  /** The chance that each look gave it. */
  chances: number[];
  spaces: number[];
}

/** A segment with everything that has been read in it. */
interface Question extends Segment {
  line: LinePicture;
  looks: number;
  candidates: Map<string, Candidate>;
}

/** Reads every line once, then looks again, at other sizes, at the words that were in doubt. */
export function createLineReader(network: Network, alphabet: Alphabet, isWord: IsWord): (lines: LinePicture[], hasty: boolean) => LineWord[][] {
  const speller: Speller = { alphabet, tree: spellingTree(alphabet), space: alphabet.codes[0]?.[0] ?? 0 };

  /** In pairs of like width, because the network runs both to the end of the longer. */
  function runAll(strips: PlacedStrip[]): Float32Array[] {
    const order = [...strips.keys()].sort((a, b) => (strips[b]?.width ?? 0) - (strips[a]?.width ?? 0));
    const results: Float32Array[] = [];
    for (let index = 0; index < order.length; index += 2) {
      const [first, second = first] = order.slice(index, index + 2) as [number, number?];
      [results[first], results[second]] = network.run([strips[first] as PlacedStrip, strips[second] as PlacedStrip]);
    }
    return results;
  }

  function look(question: Question, strip: PlacedStrip, chances: Float32Array): void {
    const steps = Math.min(chances.length / alphabet.size, Math.ceil(strip.width / 3));
    const spaceAt = (step: number): number => chances[step * alphabet.size + speller.space] ?? 0;
    // Each look places the space a little differently.
    const stepNear = (x: number): number => {
      const step = clamp(Math.floor(strip.stepAt(x)), 0, steps);
      const peak = best([step, step - 1, step + 1, step - 2, step + 2], spaceAt) as number;
      return spaceAt(peak) > 0.2 ? peak : step;
    };
    const { cells, left, right, line } = question;
    const firstStep = strip.stepAt(cells?.left ?? 0);
    const grid = cells && { count: cells.count, firstStep, stepsEach: strip.stepAt(cells.left + cells.pitch) - firstStep };
    const [from, to] = [left <= 0 ? 0 : stepNear(left), right >= line.width ? steps : Math.min(steps, stepNear(right) + 1)];
    const forced = grid ? likelyReadings(chances, from, to, speller, grid) : [];
    for (const { text, chance, spaceSteps } of forced.length > 0 ? forced : likelyReadings(chances, from, to, speller)) {
      const key = straightQuotes(text);
      const candidate = question.candidates.get(key) ?? { text: cells ? key : text, chances: [], spaces: spaceSteps.map((step) => strip.xAt(step + 0.5)) };
      question.candidates.set(key, candidate);
      candidate.chances[question.looks] = (candidate.chances[question.looks] ?? 0) + chance;
    }
    question.looks++;
  }

  function verdict({ candidates, looks, cells }: Question): (Candidate & { confidence: number; cost: number }) | undefined {
    const all = [...candidates.values()];
    // Within each look, because a grid can force a reading that no look finds likely.
    const totals = Array.from({ length: looks }, (_, index) => sum(all.map(({ chances }) => chances[index] ?? 0)) || 1);
    const scored = all.map((candidate) => {
      const support = sum(totals.map((total, index) => Math.log((candidate.chances[index] ?? 0) / total + tune.floor))) / looks;
      return { ...candidate, support, cost: implausibility(candidate.text, isWord, cells !== undefined) };
    });
    const winner = best(scored, ({ support, cost }) => support - cost * tune.lm);
    return winner && { ...winner, confidence: sum(winner.chances.filter(Boolean)) / looks };
  }

  function wordsOf(question: Question): LineWord[] {
    const answer = verdict(question);
    if (!answer?.text) return [];
    const edges = [question.left, ...answer.spaces, question.right];
    const confidence = Math.min(1, answer.confidence) ** (1 / Math.sqrt([...answer.text].length));
    return answer.text.split(' ').map((text, index) => {
      const core = /\p{L}{3,}/u.exec(text)?.[0];
      const { cells } = question;
      const [left, right] = cells && edges.length === 2 ? [cells.left, cells.left + cells.count * cells.pitch] : inkBetween(question.line, edges[index] ?? 0, edges[index + 1] ?? 0);
      return { text, left, right, confidence, known: core !== undefined && isKnown(core, isWord) };
    });
  }

  return (lines, hasty) => {
    const [mainView, ...otherViews] = tune.views as [View, ...View[]];
    const strips = lines.map((line) => stripOf(line, 0, line.width, mainView, network.height, tune.pad));
    const questions = runAll(strips).map((chances, index) => {
      const [line, strip] = [lines[index] as LinePicture, strips[index] as PlacedStrip];
      return (line.grids.length > 0 ? gridSegments(line) : spacedSegments(line, strip, chances, speller)).map((segment) => {
        const question = { ...segment, line, looks: 0, candidates: new Map() };
        look(question, strip, chances);
        return question;
      });
    });

    const isDoubtful = (question: Question): boolean => {
      const answer = verdict(question);
      return !answer || answer.confidence < (answer.cost > 1 ? 0.999 : tune.settled);
    };
    const stretches = hasty ? [] : questions.flatMap((inLine) => withContext(inLine.filter(isDoubtful)));
    const again = stretches.flatMap((stretch) => otherViews.map((view) => ({ stretch, strip: stripOf(stretch.line, stretch.from, stretch.to, view, network.height, tune.pad) })));
    for (const [index, chances] of runAll(again.map(({ strip }) => strip)).entries()) {
      const { stretch, strip } = again[index] as (typeof again)[number];
      for (const question of stretch.questions) look(question, strip, chances);
    }
    return questions.map((inLine) => inLine.flatMap(wordsOf));
  };
}

function straightQuotes(text: string): string {
  return text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
}

/** Joins neighbouring questions into stretches that take in a little of the line on each side. */
function withContext(questions: Question[]): { line: LinePicture; from: number; to: number; questions: Question[] }[] {
  const stretches: ReturnType<typeof withContext> = [];
  for (const question of questions) {
    const { line, left, right } = question;
    const from = Math.max(0, Math.floor(left - line.ascent * tune.context));
    const to = Math.min(line.width, Math.ceil(right + line.ascent * tune.context));
    const last = stretches.at(-1);
    if (last && from <= last.to) Object.assign(last, { to, questions: [...last.questions, question] });
    else stretches.push({ line, from, to, questions: [question] });
  }
  return stretches;
}

/** A word's own extent. The network announces a space up to a letter away from the gap, so each edge moves to the widest gap near it. */
function inkBetween(line: LinePicture, from: number, to: number): [number, number] {
  const gaps = gapsOf(line);
  const gapNear = (x: number): [number, number] | undefined => {
    const distance = ([left, right]: [number, number]): number => Math.max(0, left - x, x - right);
    return best(gaps.filter((gap) => distance(gap) < line.ascent * 0.5), (gap) => gap[1] - gap[0] - distance(gap) * 0.7);
  };
  const [first, last] = [line.inked.indexOf(1), line.inked.lastIndexOf(1) + 1];
  const left = from <= first ? first : (gapNear(from)?.[1] ?? from);
  const right = to >= last ? last : (gapNear(to)?.[0] ?? to);
  return right > left ? [left, right] : [Math.max(0, from), Math.max(to, from + 1)];
}
