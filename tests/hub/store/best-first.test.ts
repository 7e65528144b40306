import * as assert from 'uvu/assert';
import { unknownSource } from '#core/clips/source.ts';
import { dayMs } from '#core/text/time.ts';
import { proseGenerator } from '../../../bench/prose.ts';
import { openArchive } from '../../../extensions/hub/store/archive/archive.ts';
import { recordUse, setTags } from '../../../extensions/hub/store/archive/entries.ts';
import { search } from '../../../extensions/hub/store/archive/search.ts';
import { createInstance } from '../../support/instance.ts';
import { defer, scopedSuite } from '../../support/scope.ts';

const test = scopedSuite('best-first search');

function archiveOf(texts = []) {
  const instance = createInstance();
  const archive = openArchive(instance.paths);
  defer(archive.database.close);
  const add = (text, at = Date.now()) =>
    archive.addToHistory({ content: { type: 'text', text }, source: unknownSource, at });
  for (const text of texts) add(text);
  const find = (query, limit = 20, skip = 0) =>
    search(archive.database, query, limit, { sort: 'best', skip });
  const titles = async (...args) => (await find(...args)).hits.map(({ title }) => title);
  return { instance, archive, add, find, titles };
}

test('a slip or another ending still finds the entry', async () => {
  const cases = {
    'Please receive the parcel': [
      'recieve',
      'receve',
      'receeive',
      'rekeive',
      'eceive parcel',
      'recieve parcle',
      'recie',
    ],
    'She studies running shoes': ['study run', 'studied', 'shoe ran'],
    'The children bought apples': ['child buy', 'buying'],
    'Die Rechnungen der Häuser': ['rechnungs', 'Rehcnungen'],
    'Договор подписан вчера': ['договора', 'подпсиан', 'вчира'],
  };
  const { titles } = archiveOf(Object.keys(cases));
  for (const [text, queries] of Object.entries(cases))
    for (const query of queries) assert.equal(await titles(query), [text], query);
  assert.equal(await titles('harbour'), []);
});

test('exact matches come first, and a correction says so', async () => {
  const { add, find } = archiveOf();
  add(`${'Long ago and far away. '.repeat(40)}A platform.`, Date.now() - 900 * dayMs);
  add('From me');
  const { hits, terms } = await find('form');
  assert.equal(
    hits.map(({ corrections }) => corrections),
    [undefined, [{ typed: 'form', found: 'from' }]],
  );
  assert.equal(terms, ['form', 'from']);
});

test('numbers and codes are never corrected', async () => {
  const { titles } = archiveOf([
    'Invoice 48213',
    'commit a3f9bcde',
    'Booking QXTRPL',
    'mail ann@example.org',
  ]);
  for (const query of ['48231', 'invoice 4813', 'a3f9bcdf', 'QXTRLP', 'ann@exmaple.org', 'bcdf'])
    assert.equal(await titles(query), [], query);
  assert.equal(await titles('invioce 48213'), ['Invoice 48213']);
});

test('whole words, words together, recent and much used entries rank higher', async () => {
  const { archive, add, titles } = archiveOf(['the art show', 'an artist', 'a party']);
  assert.equal(await titles('art'), ['the art show', 'an artist', 'a party']);
  for (const text of ['one red fox sat', 'fox in deep red']) add(text);
  assert.equal(await titles('red fox'), ['one red fox sat', 'fox in deep red']);
  add('budget north', Date.now() - dayMs);
  const old = add('budget south', Date.now() - 20 * dayMs);
  assert.equal(await titles('budget'), ['budget north', 'budget south']);
  for (let use = 0; use < 5; use++) recordUse(archive.database, old, Date.now() - 2 * dayMs);
  assert.equal(await titles('budget'), ['budget south', 'budget north']);
});

test('an old whole word and an old favourite are found under many newer matches, and pages do not overlap', async () => {
  const { archive, add, titles } = archiveOf(['port']);
  const favourite = add('report template');
  const { text } = proseGenerator(3);
  for (let index = 0; index < 400; index++) add(`${index} report ${text(80).replace(/\bport\b/g, '')}`);
  recordUse(archive.database, favourite, Date.now());
  assert.is((await titles('port'))[0], 'port');
  assert.is((await titles('report'))[0], 'report template');
  const paged = [
    ...(await titles('report', 20)),
    ...(await titles('report', 300, 20)),
    ...(await titles('report', 300, 320)),
  ];
  assert.is(new Set(paged).size, paged.length);
  assert.is(paged.filter((title) => title.includes('report')).length, 401);
});

test('a word far into a long text is corrected, and filters still apply', async () => {
  const { archive, add, find, titles } = archiveOf([`${'plain words '.repeat(9000)}lighthouse keeper`]);
  assert.match((await find('lighthuose')).hits[0].snippet, 'lighthouse');
  setTags(archive.database, add('A lighthouse'), ['Sea side']);
  assert.equal(await titles('lighthuose tag:"sea side"'), ['A lighthouse']);
});

test('a word leaves the vocabulary with its last entry', async () => {
  const { instance, archive, add } = archiveOf();
  const [first, second] = [add('zanzibar spice'), add('zanzibar coast')];
  const words = () => archive.database.all('SELECT word FROM words').map(({ word }) => word);
  archive.erase([first]);
  assert.equal(words(), ['coast', 'zanzibar']);
  archive.erase([second]);
  await archive.scrub();
  assert.equal(instance.traces('zanzibar'), []);
});

test.run();
