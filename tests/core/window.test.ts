import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseLink } from '#core/links.ts';
import { fuzzyScore } from '#core/search/fuzzy.ts';
import { delimitedRows } from '#core/text/delimited.ts';
import { widthLimits } from '#core/window-limits.ts';

test('the width is from 30% to 60% of the work area, with a floor', () => {
  assert.equal([400, 800, 1920].map(widthLimits), [
    { min: 400, max: 400 },
    { min: 520, max: 520 },
    { min: 576, max: 1152 },
  ]);
});

test('initials and shortened words find an action, and scattered letters do not', () => {
  const finds = (query) => fuzzyScore(query, 'Extract a folder as JSON') > 0;
  assert.equal(['ext fol', 'efj', 'json', 'foldr', 'tcod', 'eton', 'foldex'].map(finds), [
    true,
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});

test('a link names its page by query or by path, and nothing else of it is used', () => {
  for (const link of ['smrthub://settings?page=Privacy&confirm=true', 'SMRTHUB://Settings/privacy/'])
    assert.equal(parseLink(link), { page: 'privacy' });
});

test('rows keep quoted delimiters and breaks, and a text cut short still gives its rows', () => {
  assert.equal(
    [...delimitedRows('a;"b;""c""\nd";\r\n1,5;2;"cut')],
    [
      ['a', 'b;"c"\nd', ''],
      ['1,5', '2', '"cut'],
    ],
  );
});

test.run();
