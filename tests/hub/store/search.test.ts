import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { describeSource, unknownSource } from '#core/clips/source.ts';
import { fold } from '#core/search/fold.ts';
import { proseGenerator } from '../../../bench/prose.ts';
import { describeClip, openArchive } from '../../../extensions/hub/store/archive/archive.ts';
import { findEntry, insertEntry } from '../../../extensions/hub/store/archive/entries.ts';
import { excerptFor } from '../../../extensions/hub/store/archive/excerpts.ts';
import { completeIndex } from '../../../extensions/hub/store/archive/gram-index.ts';
import { search } from '../../../extensions/hub/store/archive/search.ts';
import { createInstance } from '../../support/instance.ts';
import { defer, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('search');

function archiveOf(texts = []) {
  const archive = openArchive(createInstance().paths);
  defer(archive.database.close);
  const clip = (text, source = unknownSource, at = Date.now()) => ({
    content: { type: 'text', text },
    source,
    at,
  });
  for (const text of texts) archive.addToHistory(clip(text));
  const hits = async (query) => (await search(archive.database, query, 1000)).hits;
  return { archive, clip, hits, titles: async (query) => (await hits(query)).map(({ title }) => title) };
}

test('text is found as people type it, in any script', async () => {
  const cases = {
    'Crème Brûlée à Genève': ['creme brulee', 'GENÈVE', 'rûl', 'geneve creme'],
    'Die Straße nach Łódź': ['STRASSE', 'lodz'],
    東京都の天気予報: ['天気', '京', '都の天気予'],
    'Съешь ещё этих булок': ['ЕЩЕ', 'було'],
    'ΟΔΥΣΣΕΎΣ ο πολύτροπος': ['οδυσσευς', 'πολυτροπος'],
    'İstanbul ışıkları': ['istanbul', 'ISIKLARI'],
    'مَرْحَبًا بالعالم': ['مرحبا'],
    '한국어 검색': ['검색', '국'],
    'नमस्ते दुनिया': ['दुनिया'],
    'ＦＵＬＬ ﬁnal 🎉': ['full final', '🎉'],
    'it’s “quoted” — really': ["it's", '"quoted"'],
    "x->y && (c++) 100% a_b * NEAR(q) ' OR 1=1; --": [
      '->',
      'c++',
      '%',
      '_',
      '*',
      'NEAR(',
      "' OR 1=1;",
      '(c++)',
    ],
  };
  const { titles } = archiveOf(Object.keys(cases));
  for (const [text, queries] of Object.entries(cases))
    for (const query of queries) assert.equal(await titles(query), [text], query);
});

test('the index agrees with a plain scan', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'abcÉe"*語 😀'), minLength: 1, maxLength: 30 });
  const texts = [...new Set(fc.sample(text, { seed: 2, numRuns: 300 }))].filter((sample) => sample.trim());
  const { hits } = archiveOf(texts);
  const queries = fc.string({ unit: fc.constantFrom(...'abcée*語 😀'), maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(queries, async (query) => {
      const terms = fold(query).split(' ');
      assert.is(
        (await hits(query)).length,
        texts.filter((candidate) => terms.every((term) => fold(candidate).includes(term))).length,
      );
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('the end of a long text is searched, and shown', async () => {
  const { hits } = archiveOf([
    `${'Grüße aus der Straße. '.repeat(50_000)}needle at the end`,
    `${'plain words '.repeat(50_000)}needle two`,
  ]);
  assert.equal(
    (await hits('needle')).map(({ snippet }) => /needle.*/.exec(snippet)?.[0]),
    ['needle two', 'needle at the end'],
  );
});

test('a NUL character does not cut a text short', async () => {
  const { archive, hits } = archiveOf(['alpha\0beta']);
  const [{ id, snippet }] = await hits('alpha');
  assert.match(snippet, 'beta');
  assert.equal(excerptFor(archive.database, findEntry(archive.database, id), [], 100), {
    text: 'alpha\0beta',
    whole: true,
  });
});

test('every plan agrees with a plain scan, with the index whole, half made or missing', async () => {
  const { archive } = archiveOf();
  const { database } = archive;
  const { random, pick, word, text } = proseGenerator(7);
  const dayOf = (index) => new Date(2020, 0, 1 + Math.floor(index / 20)).getTime();
  const entries = Array.from({ length: 5000 }, (_, index) => ({
    kind: 'history',
    type: 'text',
    identity: String(index),
    title: String(index),
    text: text(60),
    source: describeSource({ appNames: pick([['Firefox'], ['Vi'], []]) }),
    // Mostly in order, as after an import.
    at: dayOf(random() < 0.001 ? 0 : index),
    expiresFrom: random() < 0.5 ? Date.now() : undefined,
  }));
  database.transaction('quick', () => entries.map((entry) => insertEntry(database, entry)));
  const filters = {
    '': () => true,
    'app:fox': ({ source }) => source.app === 'Firefox',
    'app:vi app:un': ({ source }) => source.app !== 'Firefox',
    'is:pinned': ({ expiresFrom }) => !expiresFrom,
    'before:2020-01-03': ({ at }) => at < dayOf(40),
    'after:2020-03-01': ({ at }) => at >= dayOf(1200),
    'type:saved': () => false,
  };
  async function compare() {
    for (const [filter, passes] of Object.entries(filters)) {
      for (const phrase of ['e', fold(word()), 'the of', 'f a', fold(`${word()} ${word()}`)]) {
        const expected = entries
          .filter(
            (entry) =>
              passes(entry) &&
              fold(`${entry.text} ${entry.title} ${entry.source.app.replace('unknown', '')}`).includes(
                phrase,
              ),
          )
          .reverse();
        const { hits } = await search(database, `"${phrase}" ${filter}`, 150);
        assert.equal(
          hits.map(({ title }) => title),
          expected.slice(0, 150).map(({ title }) => title),
          `${phrase} ${filter}`,
        );
      }
    }
  }
  await compare();
  database.run("INSERT INTO grams (grams) VALUES ('delete-all')");
  database.setNote('indexedFrom', entries.length + 1);
  await compare();
  await completeIndex(database, AbortSignal.abort()).catch(() => {});
  await compare();
  await completeIndex(database);
  await compare();
});

test('quotes are text first, and a phrase when no text has them', async () => {
  const { titles } = archiveOf(['red fox', 'fox red', 'say "hi"', 'say hi']);
  assert.equal(await titles('"red fox"'), ['red fox']);
  assert.equal(await titles('"hi"'), ['say "hi"']);
});

test('filters narrow by source, type, space and date', async () => {
  const { archive, clip, titles } = archiveOf(['mentions firefox and wikipedia']);
  const page = describeSource({
    appNames: ['Firefox'],
    windowTitle: 'Otters',
    url: 'https://en.wikipedia.org/wiki/Lontra_%C3%A9t%C3%A9',
  });
  archive.addToHistory(clip('They hold hands', page, new Date(2025, 0, 15, 12).getTime()));
  archive.recordSave({
    ...describeClip(clip('filed away')),
    space: 'Client Work',
    files: [{ path: '/s/filed.txt' }],
  });
  for (const query of [
    'app:fire',
    'site:wikipedia.org',
    'otters',
    'lontra_ete',
    'before:2025-01-16',
    'hands after:2025-01-15 before:2025-02',
  ]) {
    assert.equal(await titles(query), ['Otters'], query);
  }
  for (const query of ['space:"client work"', 'type:saved', 'type:txt', 'type:text filed after:today'])
    assert.equal(await titles(query), ['filed away'], query);
  for (const query of [
    'type:picture',
    'app:chromium',
    'hands after:2025-01-16',
    'space:other',
    'before:2020',
  ])
    assert.equal(await titles(query), [], query);
  assert.is((await titles('type:saved type:history')).length, 3);
});

test('copying something again moves it to the top under the same id', async () => {
  const { archive, clip, hits } = archiveOf(['first', 'second']);
  const [{ id }] = await hits('first');
  archive.addToHistory(clip('first'));
  assert.equal(
    (await hits('')).map(({ title }) => title),
    ['first', 'second'],
  );
  assert.is((await hits(''))[0].id, id);
});

test.run();
