import { cellReadings } from '../glyphs/cell-word.ts';
import type { GlyphWeights } from '../glyphs/classifier.ts';
import { legibility } from '../words.ts';
import { type Alphabet, spellingTree } from './alphabet.ts';
import type { Speller } from './beam.ts';
import { gapsOf, inkBetween } from './extents.ts';
import type { LinePicture, LineWord } from './line-picture.ts';
import { weighLookalikes } from './lookalikes.ts';
import { type Network, runInGroups } from './network.ts';
import { type IsWord, implausibility, isKnown, unpairedBrackets } from './plausibility.ts';
import { type Answer, addLook, answerTo, type Question, readingsIn } from './question.ts';
import { gridSegments, type Segment, spacedSegments } from './segments.ts';
import { type PlacedStrip, stripOf, type View } from './strip.ts';
import { corrected } from './typography.ts';

export interface Language {
  network: Network;
  alphabet: Alphabet;
  isWord: IsWord;
  /** How the network was shown its lines in training. The first is the main one. */
  views: [View, ...View[]];
}

// A reading stands without a second look at this confidence, or at the higher one if it is unlike writing.
const [settled, settledIfOdd] = [0.93, 0.997];
const minLetterChance = 0.3;
const contextAscents = 1.6;
// Code breaks the rules of writing more often than prose does.
const costWeights = { prose: 1.3, code: 0.7 };
const unpairedCost = 1.5;
const [minCellsToJudge, minAgreement] = [6, 0.5];
const shortLetterShare = 0.72;
// Only the scripts of East Asia have this many letters, and theirs fill two cells of a grid.
const ideographicLetters = 1000;

/** Reads every line once, then looks again, at other sizes, at the words that were in doubt. */
export function createLineReader(
  { network, alphabet, isWord, views: [mainView, ...otherViews] }: Language,
  glyphs: GlyphWeights,
): (lines: LinePicture[], hasty: boolean) => LineWord[][] {
  const speller: Speller = { alphabet, tree: spellingTree(alphabet), space: alphabet.codes[0]?.[0] ?? 0 };
  const costOf = ({ cells }: Question, text: string): number =>
    implausibility(text, isWord, cells !== undefined) * (cells ? costWeights.code : costWeights.prose);
  const answer = (question: Question): Answer | undefined =>
    answerTo(question, (text) => costOf(question, text));

  function firstLook(lines: LinePicture[]): Question[][] {
    const strips = lines.map((line) => stripOf(line, 0, line.width, mainView, network.height));
    return runInGroups(network, strips).map((chances, index) => {
      const [line, strip] = [lines[index] as LinePicture, strips[index] as PlacedStrip];
      const ask = (segment: Segment, on: LinePicture): Question => ({
        ...segment,
        line: on,
        looks: 0,
        candidates: new Map(),
      });
      let [cells, agreed] = [0, 0];
      const gridded = gridSegments(line).map((segment) => {
        const question = ask(segment, line);
        const both = cellReadings(line, segment.cells, readingsIn(question, strip, chances, speller), glyphs);
        [cells, agreed] = [cells + segment.cells.count, agreed + both.agreed];
        addLook(question, both.readings, strip);
        return question;
      });
      // Where the two networks part ways, the grid is wrong or the font is unlike any that the classifier knows.
      const fitsGrid = cells > 0 && (cells < minCellsToJudge || agreed >= cells * minAgreement);
      const text = gridded.map((question) => answer(question)?.text).join('');
      // Digits are of one width in most fonts, so they fit a grid in any case.
      if (fitsGrid && text.replace(/[^\dO]/g, '').length < text.length * 0.4) return gridded;
      const plain = { ...line, grids: [] };
      const spaced = spacedSegments(plain, strip, chances, speller).map((segment) => {
        const question = ask(segment, plain);
        addLook(question, readingsIn(question, strip, chances, speller), strip);
        return question;
      });
      const chanceOf = (questions: Question[]): number =>
        questions.reduce((product, question) => product * (answer(question)?.chance ?? 0), 1);
      return fitsGrid && chanceOf(gridded) > chanceOf(spaced) * 1.1 ? gridded : spaced;
    });
  }

  function isDoubtful(question: Question): boolean {
    const found = answer(question);
    return !question.cells && (!found || found.chance < (found.cost > 1 ? settledIfOdd : settled));
  }

  /** The edges of a book's pages and the grain of a desk read no better at another size. */
  function isLegible(questions: Question[]): boolean {
    const answers = questions.flatMap((question) => answer(question) ?? []);
    const hopeless = answers.filter(
      ({ text, chance }) => chance ** (1 / (text.length || 1)) < minLetterChance,
    );
    return answers.length < 3 || hopeless.length * 2 < answers.length;
  }

  function lookAgain(questions: Question[][]): void {
    const stretches = questions.filter(isLegible).flatMap((inLine) => withContext(inLine.filter(isDoubtful)));
    const looks = stretches.flatMap(({ line, from, to, questions: asked }) =>
      otherViews.map((view) => ({ asked, strip: stripOf(line, from, to, view, network.height) })),
    );
    const results = runInGroups(
      network,
      looks.map(({ strip }) => strip),
    );
    for (const [index, { asked, strip }] of looks.entries()) {
      for (const question of asked)
        addLook(question, readingsIn(question, strip, results[index] as Float32Array, speller), strip);
    }
  }

  function measureLookalikes(line: LinePicture, questions: Question[]): void {
    const gaps = gapsOf(line);
    const answered = questions.flatMap((question) => {
      const text = question.cells ? undefined : answer(question)?.text;
      return text ? { question, text, span: inkBetween(line, gaps, question.left, question.right) } : [];
    });
    weighLookalikes(line, answered);
  }

  function wordsOf(line: LinePicture, questions: Question[]): LineWord[] {
    const gaps = gapsOf(line);
    const texts = questions.map((question) => answer(question)?.text ?? '');
    const words = questions.flatMap((question, place) => {
      // A line of code mostly closes its brackets.
      const imbalance = (text: string): number =>
        question.cells ? unpairedBrackets(texts.with(place, text).join('')) * unpairedCost : 0;
      const found = answerTo(question, (text) => costOf(question, text) + imbalance(text));
      texts[place] = found?.text ?? '';
      if (!found?.text) return [];
      const { cells } = question;
      const edges = [question.left, ...found.spaces, question.right];
      const { confidence } = found;
      const alternatives = found.spaces.length === 0 ? found.alternatives : undefined;
      return found.text.split(' ').map((text, index) => {
        const [left, right] = cells
          ? [cells.left, cells.left + cells.count * cells.pitch]
          : inkBetween(line, gaps, edges[index] ?? 0, edges[index + 1] ?? 0);
        const core = /[\p{L}\p{M}]{3,}/u.exec(text)?.[0];
        const known = core !== undefined && isKnown(core, isWord);
        return { text, left, right, confidence, alternatives, known, isMonospaced: cells !== undefined };
      });
    });
    return corrected(questions[0]?.line ?? line, words);
  }

  return (given, hasty) => {
    const lines =
      alphabet.letters.length < ideographicLetters ? given : given.map((line) => ({ ...line, grids: [] }));
    // Letters all of one height are read both as tall ones and as short ones.
    const unsized = lines.filter(({ mayBeShort }) => mayBeShort);
    const all = [...lines, ...unsized.map((line) => ({ ...line, ascent: line.ascent / shortLetterShare }))];
    const questions = firstLook(all);
    const chosen = lines.map((line, index) => {
      const other = lines.length + unsized.indexOf(line);
      if (!line.mayBeShort) return index;
      const [asTall, asShort] = [index, other].map((at) =>
        wordsOf(all[at] as LinePicture, questions[at] ?? []),
      ) as [LineWord[], LineWord[]];
      const hasOnlyShortLetters = asShort.every(({ text }) => !/[\p{Lu}\dbdfhkl]/u.test(text));
      return hasOnlyShortLetters && legibility(asShort) > legibility(asTall) * 0.95 ? other : index;
    });
    if (!hasty) lookAgain(chosen.map((at) => questions[at] ?? []));
    for (const at of hasty ? [] : chosen) measureLookalikes(all[at] as LinePicture, questions[at] ?? []);
    return chosen.map((at) => wordsOf(all[at] as LinePicture, questions[at] ?? []));
  };
}

/** Joins neighbouring questions into stretches that take in a little of the line on each side. */
function withContext(
  questions: Question[],
): { line: LinePicture; from: number; to: number; questions: Question[] }[] {
  const stretches: ReturnType<typeof withContext> = [];
  for (const question of questions) {
    const { line, left, right } = question;
    const from = Math.max(0, Math.floor(left - line.ascent * contextAscents));
    const to = Math.min(line.width, Math.ceil(right + line.ascent * contextAscents));
    const last = stretches.at(-1);
    if (last && from <= last.to) Object.assign(last, { to, questions: [...last.questions, question] });
    else stretches.push({ line, from, to, questions: [question] });
  }
  return stretches;
}
