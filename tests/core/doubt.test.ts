import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { doubtNotes, uncertainWordsOf } from '#core/documents/doubt.ts';

/** Each line's words are given with a `?` after those that are uncertain. */
function marked(text, ...lines) {
  const wordsOf = (line) =>
    line
      .split(' ')
      .map((word) => ({ text: word.replace('?', ''), confidence: word.endsWith('?') ? 0.4 : 1 }));
  const blocks = [{ text, lines: lines.map((line) => ({ words: wordsOf(line) })) }];
  return uncertainWordsOf({ blocks }).map(({ start, end }) => `${start}:${text.slice(start, end)}`);
}

test('an uncertain word is found in its block, though it is repeated, inside another or divided', () => {
  assert.equal(marked('cart art art', 'cart art art?'), ['9:art']);
  assert.equal(marked('the harbour wall', 'the har-?', 'bour wall'), ['4:har']);
  assert.equal(marked('你好，世界', '你好， 世界?'), ['3:世界']);
});

test('notes count what is in doubt, and show where the examples stop', () => {
  assert.equal(doubtNotes({}), []);
  assert.equal(doubtNotes({ uncertainWords: 2, unreadableRegions: 1 }, ['4OOO']), [
    '2 words are uncertain: "4OOO" and others.',
    '1 region looks like text and could not be read.',
  ]);
});

test.run();
