import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { createInstance } from '../tests/support/instance.ts';
import { misspell, seededRandom } from './prose.ts';
import { report } from './report.ts';

const queries = 500;
const minWords = 8;

/** How often best-first search puts the wanted text in the first five, among the paragraphs of the packages' manuals. */
export default async function relevance() {
  const files = globSync('node_modules/**/*.md', { cwd: packageRoot }).sort();
  const paragraphs = files.flatMap((file) =>
    readFileSync(join(packageRoot, file), 'utf8').split(/\n\s*\n|\n(?=\s*[-*] )/),
  );
  await measureRelevance(paragraphs.filter((text) => /^[\w*-]/.test(text.trim()) && text.length < 3000));
}

export async function measureRelevance(candidates) {
  const random = seededRandom(11);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const wordsIn = (text) => [...new Set(text.toLowerCase().match(/(?<![\w/.@-])[a-z]{4,}(?![\w/@-])/g))];
  // Texts with the same words are one text, as far as any search can tell.
  const distinct = new Map(candidates.map((text) => [wordsIn(text).sort().join(), text.trim()]));
  const texts = [...distinct.values()].filter((text) => wordsIn(text).length >= minWords / 2);
  const frequency = new Map();
  for (const word of texts.flatMap(wordsIn)) frequency.set(word, (frequency.get(word) ?? 0) + 1);

  const instance = createInstance();
  const hub = await instance.serve();
  const idOf = (index) => index.toString(16).padStart(16, '0');
  const lines = texts.map((text, index) => ({
    id: idOf(index),
    text,
    pinned: false,
    at: Date.now() - random() * 30 * 86_400_000,
  }));
  const path = instance.file(
    'texts',
    lines
      .sort((a, b) => a.at - b.at)
      .map((line) => JSON.stringify(line))
      .join('\n'),
  );
  await hub.call('archive.import', { path });

  function inflect(word) {
    if (/...(?:ing|ed)$/.test(word))
      return word.replace(/(?:ing|ed)$/, (ending) => (ending === 'ed' ? 'ing' : 'ed'));
    if (/[^su]s$/.test(word)) return word.replace(/ies$/, 'y').replace(/s$/, '');
    return pick([
      word.replace(/([^aeiou])y$/, '$1ie') + (/(?:[sx]|[cs]h)$/.test(word) ? 'es' : 's'),
      `${word.replace(/e$/, '')}ing`,
    ]);
  }

  const wanted = texts
    .map((text, index) => ({ id: idOf(index), words: wordsIn(text) }))
    .filter(({ words }) => words.length >= minWords);
  // People remember the telling words. Two common ones often stand in more than five texts, so that row has no target.
  const choices = {
    'two of its four rarest words': (words) =>
      words.toSorted((a, b) => frequency.get(a) - frequency.get(b)).slice(0, 4),
    'any two of its words': (words) => words,
  };
  for (const [choice, narrow] of Object.entries(choices)) {
    for (const [kind, change, target] of [
      ['as written', (word) => word, 0.98],
      ['one misspelt', (word) => misspell(word, random), 0.9],
      ['one inflected', inflect, 0.9],
    ]) {
      let found = 0;
      for (let count = 0; count < queries; count++) {
        const { id, words } = pick(wanted);
        const first = pick(narrow(words));
        const pair = [change(first), pick(narrow(words).filter((word) => word !== first))];
        const query = (random() < 0.5 ? pair : pair.reverse()).join(' ');
        const { hits } = await hub.call('entry.search', { query, limit: 5, sort: 'best' });
        found += Number(hits.some((hit) => hit.id === id));
      }
      const share = found / queries;
      report(
        `In the first five of ${texts.length} texts, from ${choice}, ${kind}`,
        share.toFixed(3),
        choice.startsWith('two') ? `≥ ${target}` : undefined,
        share >= target,
      );
    }
  }
}
