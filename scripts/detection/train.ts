// Trains resources/models/file-types.bin from a folder that holds a folder of source files for each package.
import { writeFileSync } from 'node:fs';
import { featuresOf } from '#core/detection/features.ts';
import { encodeModel, modelTypes } from '#core/detection/model.ts';
import { hasRequiredSyntax } from '#core/detection/required-syntax.ts';
import { sampleOf, shareOf } from '#core/detection/sample.ts';
import { findFileType } from '#core/detection/types.ts';
import { resourcePath } from '../../extensions/hub/base/installation.ts';
import { cutSnippets, readCorpus } from './corpus.ts';
import { everydayText } from './everyday.ts';
import { trainNetwork } from './network.ts';
import { createRandom } from './random.ts';

const snippetsPerType = 6000;
/** Prose, and the languages that are hardest to tell apart, get more. */
const moreSnippets: Record<string, number> = { txt: 16_000, js: 11_000, ts: 11_000, c: 9000, cpp: 9000 };
const vocabularySize = 56_000;
/** A feature found in fewer packages identifies a package, not a language. */
const minPackages = 3;
const tallyBits = 24;

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Usage: node scripts/detection/train.ts PACKAGES');

const random = createRandom(1);
const corpus = readCorpus(folder, random);
const length = (): number => (random.next() < 0.3 ? random.between(1, 8) : random.between(3, 24));

const snippets = modelTypes.flatMap((typeId, type) => {
  const label = findFileType(typeId)?.extension.slice(1) ?? '';
  const byPackage = corpus.get(label);
  if (!byPackage) throw new Error(`The packages hold no .${label} files.`);
  const kept: { type: number; name: string; features: Int32Array }[] = [];
  for (const { name, text } of cutSnippets(
    byPackage,
    moreSnippets[label] ?? snippetsPerType,
    random,
    length,
  )) {
    const sample = sampleOf(text);
    // Prose within code, and code within manuals, would teach the opposite of what is wanted.
    if (
      label === 'txt'
        ? shareOf(sample.nonBlank, /[{}=|_\\]|^[$#] /) > 0.35
        : !hasRequiredSyntax(sample, typeId)
    )
      continue;
    kept.push({ type, name, features: featuresOf(sample.lines) });
    if (label === 'txt')
      kept.push({ type, name, features: featuresOf(sampleOf(everydayText(text, random)).lines) });
  }
  console.log(`${label}: ${kept.length} snippets from ${byPackage.length} packages`);
  return kept;
});

/**
 * Picks the most widespread features. They are counted in arrays by their low bits, since a Map would be
 * slow.
 */
function chooseVocabulary(): Int32Array {
  const size = 1 << tallyBits;
  const [owners, counts, packages, lastPackage] = [
    new Int32Array(size),
    new Int32Array(size),
    new Uint16Array(size),
    new Uint16Array(size),
  ];
  for (const [at, group] of [...Map.groupBy(snippets, ({ name }) => name).values()].entries())
    for (const { features } of group)
      for (const feature of features) {
        const slot = feature & (size - 1);
        // When features collide in a slot, a majority vote (Boyer-Moore) keeps the commoner one.
        if (owners[slot] !== feature) {
          counts[slot] = (counts[slot] as number) - 1;
          if ((counts[slot] as number) > 0) continue;
          owners[slot] = feature;
          counts[slot] = packages[slot] = lastPackage[slot] = 0;
        }
        counts[slot] = (counts[slot] as number) + 1;
        if (lastPackage[slot] !== at + 1) packages[slot] = (packages[slot] as number) + 1;
        lastPackage[slot] = at + 1;
      }
  const worth = (slot: number): number => (counts[slot] as number) * Math.min(8, packages[slot] as number);
  const slots: number[] = [];
  for (let slot = 0; slot < size; slot++) if ((packages[slot] as number) >= minPackages) slots.push(slot);
  const best = slots.sort((first, second) => worth(second) - worth(first)).slice(0, vocabularySize);
  return Int32Array.from(best, (slot) => owners[slot] as number).sort();
}

const vocabulary = chooseVocabulary();
const rowOf = new Map(Array.from(vocabulary, (feature, row) => [feature, row]));
const examples = snippets.map(({ type, features }) => ({
  type,
  rows: new Uint16Array(features.map((feature) => rowOf.get(feature) ?? -1).filter((row) => row >= 0)),
}));
const parts = encodeModel(trainNetwork(examples, vocabulary, random));
writeFileSync(
  resourcePath('models/file-types.bin'),
  Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer))),
);
