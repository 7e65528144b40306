import { runsOf } from '../collections.ts';
import { type DraftBlock, draftOf } from './draft.ts';
import { endsSentence, startsLower, wordCount } from './script.ts';
import type { Unwrap } from './unwrap.ts';

/** The gap is in ems. */
const maxItemGap = 2.5;
const maxSizeRatio = 1.15;
const minWords = 8;

/** Joins widely spaced list items, and a paragraph that continues from one column into the next. */
export function withContinuationsJoined(drafts: DraftBlock[], unwrap: Unwrap): DraftBlock[] {
  return runsOf(drafts, continues).map((run) => {
    const [first] = run;
    if (run.length === 1) return first;
    const texts = run.map(({ text }) => text);
    return draftOf(
      first.type,
      first.type === 'list' ? texts.join('\n') : unwrap(texts),
      run.flatMap(({ lines }) => lines),
    );
  });
}

function continues(draft: DraftBlock, previous: DraftBlock): boolean {
  const [size, previousSize] = [draft.lines[0]?.size ?? 0, previous.lines.at(-1)?.size ?? 0];
  if (draft.type !== previous.type) return false;
  if (draft.type === 'list')
    return draft.top > previous.top && draft.top - previous.bottom < size * maxItemGap;
  return (
    draft.type === 'paragraph' &&
    previous.lines.length > 1 &&
    !previous.text.includes('\n') &&
    !endsSentence(previous.text) &&
    startsLower(draft.text) &&
    wordCount(previous.text) >= minWords &&
    Math.max(size, previousSize) < Math.min(size, previousSize) * maxSizeRatio &&
    (draft.top < previous.bottom || /\p{L}-$/u.test(previous.text))
  );
}
