import { median, runsOf } from '../collections.ts';
import type { DraftBlock } from './draft.ts';
import { isBold } from './paragraphs.ts';
import { endsSentence, isCaption, wordCount } from './script.ts';

/**
 * A heading's minimum size relative to body text. It is higher for OCR, which misjudges sizes by about 10%.
 */
const minSizeRatio = { exact: 1.12, recognised: 1.22 };
const sameLevelRatio = 1.1;
const maxLevel = 6;
const maxLines = 3;
const maxWords = 20;

const sizeOf = (draft: DraftBlock): number => median(draft.lines.map((line) => line.size));

/** Turns short blocks in larger or bold type into headings, the largest being level 1. */
export function markHeadings(drafts: DraftBlock[], em: number): void {
  const isBodyBold = drafts.every((draft) => draft.lines.every(isBold));
  const headings = drafts.filter((draft) => {
    const { type, text, lines } = draft;
    const isNumbered = type === 'list' && /^\d[^\n]*$/.test(text);
    if ((type !== 'paragraph' && !isNumbered) || lines.length > maxLines || isCaption(text)) return false;
    if (wordCount(text) > maxWords || !/\p{L}{2}/u.test(text)) return false;
    const words = lines.flatMap((line) => line.words);
    if (median(words.map((word) => word.confidence)) < 0.5) return false;
    const ratio = sizeOf(draft) / em;
    const isSentence = /[.,;]$/.test(text) || (wordCount(text) > maxWords / 2 && endsSentence(text));
    if (ratio >= minSizeRatio[words.some((word) => word.bold === undefined) ? 'recognised' : 'exact'])
      return !isSentence || ratio > 1.5;
    return !isBodyBold && ratio > 0.95 && !isSentence && !text.includes('\n') && lines.every(isBold);
  });
  const levels = runsOf(
    headings.sort((a, b) => sizeOf(b) - sizeOf(a)),
    (heading, _, [largest]) => sizeOf(heading) * sameLevelRatio > sizeOf(largest),
  );
  levels.forEach((level, at) => {
    for (const heading of level) {
      // Bold text at body size is never level 1, even when the page has nothing larger.
      const highest = sizeOf(heading) < em * minSizeRatio.exact ? 2 : 1;
      heading.type = 'heading';
      heading.text = heading.text.replaceAll('\n', ' ');
      heading.level = Math.min(maxLevel, Math.max(highest, at + 1));
    }
  });
}
