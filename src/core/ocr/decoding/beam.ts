import type { Alphabet, Spelling } from './alphabet.ts';

export interface Reading {
  text: string;
  chance: number;
  /** The step at which each space in the text was read. */
  spaceSteps: number[];
}

/** Monospaced text has exactly one letter in each cell. */
export interface Cells {
  count: number;
  firstStep: number;
  stepsEach: number;
}

export interface Speller {
  alphabet: Alphabet;
  tree: Spelling;
  space: number;
}

/** A sequence of codes, with the chance of having read it so far, ending in a blank or in its last code. */
interface Prefix {
  parent?: Prefix;
  code: number;
  step: number;
  /** Where it stands within a letter's spelling. */
  spelling: Spelling;
  letters: number;
  children: Map<number, Prefix>;
  afterBlank: number;
  afterCode: number;
  nextBlank: number;
  nextCode: number;
}

const beamWidth = 10;
const minChance = 2e-4;
const forcedChoices = 4;
// How far from its cell, in cells, the network may announce a letter.
const cellSlack = 0.45;

const total = (prefix: Prefix): number => prefix.afterBlank + prefix.afterCode;

/** The likeliest readings of some steps, by a prefix search over the network's output. */
export function likelyReadings(
  chances: Float32Array,
  from: number,
  to: number,
  speller: Speller,
  cells?: Cells,
): Reading[] {
  const { alphabet, tree, space } = speller;
  const start = {
    code: -1,
    step: from,
    spelling: tree,
    letters: 0,
    afterBlank: 1,
    afterCode: 0,
    nextBlank: 0,
    nextCode: 0,
  };
  let beam: Prefix[] = [{ ...start, children: new Map() }];

  for (let step = from; step < to; step++) {
    const at = chances.subarray(step * alphabet.size, (step + 1) * alphabet.size);
    const codes = likelyCodes(at, speller, cells !== undefined);
    if (codes.length === 0 && !cells) {
      // Most steps are plain blanks, which change no prefix's rank.
      for (const prefix of beam) [prefix.afterBlank, prefix.afterCode] = [total(prefix), 0];
      continue;
    }
    const cell = cells ? (step + 0.5 - cells.firstStep) / cells.stepsEach : 0;
    const touched = new Set(beam);
    for (const prefix of beam) {
      // The space before a word is no part of it, and a grid has already placed every space.
      const skipsSpace = cells !== undefined || !prefix.parent;
      prefix.nextBlank +=
        total(prefix) * ((at[alphabet.blank] as number) + (skipsSpace ? (at[space] as number) : 0));
      prefix.nextCode += prefix.afterCode * (at[prefix.code] ?? 0);
      if (cells && (prefix.letters >= cells.count || cell < prefix.letters - cellSlack)) continue;
      for (const code of codes) {
        const child = code === space && skipsSpace ? undefined : extend(prefix, code, step, tree);
        if (!child) continue;
        // A letter repeats only across a blank, but a grid knows better.
        child.nextCode +=
          (code === prefix.code ? prefix.afterBlank + (cells ? prefix.afterCode * 0.02 : 0) : total(prefix)) *
          (at[code] as number);
        touched.add(child);
      }
    }
    for (const prefix of touched)
      [prefix.afterBlank, prefix.afterCode, prefix.nextBlank, prefix.nextCode] = [
        prefix.nextBlank,
        prefix.nextCode,
        0,
        0,
      ];
    beam = survivors([...touched], cells ? Math.min(cells.count, Math.floor(cell - cellSlack)) : undefined);
  }

  const readings = new Map<string, Reading>();
  for (const prefix of beam.filter(
    ({ spelling, letters }) => (spelling === tree || spelling.letter) && (!cells || letters === cells.count),
  )) {
    const reading = spellOut(prefix);
    reading.chance += readings.get(reading.text)?.chance ?? 0;
    readings.set(reading.text, reading);
  }
  return [...readings.values()].sort((a, b) => b.chance - a.chance);
}

function likelyCodes(chances: Float32Array, { alphabet, space }: Speller, forced: boolean): number[] {
  const codes: number[] = [];
  const threshold = forced ? 1e-7 : minChance;
  for (let code = 0; code < chances.length; code++) {
    if ((chances[code] as number) > threshold && code !== alphabet.blank && !(forced && code === space))
      codes.push(code);
  }
  if (codes.length <= forcedChoices) return codes;
  codes.sort((a, b) => (chances[b] as number) - (chances[a] as number));
  return codes.filter(
    (code, rank) => rank < forcedChoices || (rank < beamWidth && (chances[code] as number) > minChance),
  );
}

/** Undefined when the code spells nothing here. */
function extend(prefix: Prefix, code: number, step: number, tree: Spelling): Prefix | undefined {
  const known = prefix.children.get(code);
  if (known) return known;
  const within = prefix.parent && prefix.spelling.next.get(code);
  const spelling =
    within ?? (prefix.spelling === tree || prefix.spelling.letter ? tree.next.get(code) : undefined);
  if (!spelling) return undefined;
  const letters = prefix.letters + Number(!within);
  const child = {
    parent: prefix,
    code,
    step,
    spelling,
    letters,
    children: new Map(),
    afterBlank: 0,
    afterCode: 0,
    nextBlank: 0,
    nextCode: 0,
  };
  prefix.children.set(code, child);
  return child;
}

/** On a grid, prefixes compete only with those of their own length, and none may fall behind. */
function survivors(prefixes: Prefix[], minLetters: number | undefined): Prefix[] {
  prefixes.sort((a, b) => total(b) - total(a));
  const leaders = new Map<number, { chance: number; count: number }>();
  return prefixes.filter((prefix) => {
    const group = minLetters === undefined ? 0 : prefix.letters;
    const leader = leaders.get(group) ?? { chance: total(prefix), count: 0 };
    leaders.set(group, leader);
    return (
      prefix.letters >= (minLetters ?? 0) &&
      ++leader.count <= beamWidth &&
      total(prefix) > leader.chance * minChance
    );
  });
}

function spellOut(last: Prefix): Reading {
  const reading: Reading = { text: '', chance: total(last), spaceSteps: [] };
  let letters = last.letters + 1;
  for (let prefix = last; prefix.parent; prefix = prefix.parent) {
    // Only the last code of a letter knows which letter it is.
    const letter = prefix.letters < letters ? (prefix.spelling.letter ?? '') : '';
    letters = prefix.letters;
    if (letter === ' ' && (reading.text === '' || reading.text.startsWith(' '))) continue;
    if (letter === ' ') reading.spaceSteps.unshift(prefix.step);
    reading.text = letter + reading.text;
  }
  return reading;
}
