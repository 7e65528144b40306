import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseQuery } from '#core/search/query.ts';
import { matchRanges, snippetOf } from '#core/search/snippet.ts';

const now = new Date(2026, 2, 9, 15).getTime();

test('filters are picked out, and everything else is text', () => {
  const query = parseQuery(
    'NOT a:b app:"Visual Studio" site:https://www.Example.org/ type:image http://x app:',
    now,
  );
  assert.equal(query.terms, ['not', 'a:b', 'http://x', 'app:']);
  assert.equal([query.app, query.site, query.type], [['visual studio'], ['example.org'], ['picture']]);
});

test('dates are local, and may be partial or relative', () => {
  assert.is(parseQuery('after:2026-02', now).after, new Date(2026, 1, 1).getTime());
  assert.is(parseQuery('before:yesterday', now).before, new Date(2026, 2, 8).getTime());
  assert.is(parseQuery('after:2h', now).after, now - 7_200_000);
  assert.is(parseQuery('after:2026-03-01T10:00:00Z', now).after, Date.UTC(2026, 2, 1, 10));
});

test('an impossible or ambiguous date is refused', () => {
  for (const date of ['2026-02-30', '01/02/2026', 'soon'])
    assert.throws(() => parseQuery(`after:${date}`, now), /needs a date/);
});

test('a snippet shows the match in its original spelling', () => {
  const snippet = snippetOf(`${'Straße '.repeat(60)}\n\nCRÈME brûlée ${'x '.repeat(200)}`, ['creme']);
  assert.match(snippet, /^…(Straße ){1,6}CRÈME brûlée x .*…$/);
});

test('ranges cover whole letters where folding changes the length', () => {
  const text = 'Große ﬁne cafe\u0301!';
  assert.equal(
    matchRanges(text, ['gross', 'fine', 'cafe']).map((range) => text.slice(...range)),
    ['Groß', 'ﬁne', 'cafe\u0301'],
  );
});

test('every match in a long accented text is found in its place', () => {
  const text = 'Große cafe\u0301 ｶﾞ 語\n'.repeat(1000);
  const found = matchRanges(text, ['ss', 'cafe', 'ガ']).map((range) => text.slice(...range));
  assert.equal(found, Array(1000).fill(['ß', 'cafe\u0301', 'ｶﾞ']).flat());
});

test.run();
