import { type Group, median, pairs, runsOf, share } from '../collections.ts';
import { centreX, centreY, union, widthOf } from '../geometry/rect.ts';
import { type DraftBlock, draftOf } from './draft.ts';
import { startsField } from './fields.ts';
import type { Fragment } from './fragment.ts';
import {
  endsSentence,
  isBullet,
  isCode,
  isEnumerator,
  isMarker,
  isUnspaced,
  readsRightToLeft,
  runsOnUnspaced,
  startsLower,
  startsUpper,
  wordCount,
} from './script.ts';
import { maxLeading, type Stack } from './stacks.ts';
import type { Unwrap } from './unwrap.ts';

/** A line with `start` and `end` in reading direction, so that right-to-left text needs no special cases. */
interface MeasuredLine {
  line: Fragment;
  start: number;
  end: number;
  firstWord: number;
  /** Whether it starts a list item. */
  isItem: boolean;
  /** Whether this line continues the previous one after a soft wrap. */
  isWrapped: boolean;
}

// These distances are in ems.
const minIndent = 0.6;
const paragraphGap = 0.3;
const minProseWidth = 16;
const certainProseWidth = 28;
const fitSlack = 0.8;
const maxSizeRatio = 1.22;
/** The number of lines above and below that are used to find the margin. */
const marginReach = 3;

export const isBold = (line: Fragment): boolean =>
  line.words.every((word) => word.bold || !/\p{L}/u.test(word.text)) && line.words.some((word) => word.bold);

/** Splits a stack of lines into paragraphs and lists. */
export function paragraphsOf(stack: Stack, unwrap: Unwrap): DraftBlock[] {
  const lines = measure(stack);
  const leadings = pairs(stack)
    .map(([above, below]) => centreY(below) - centreY(above))
    .sort((a, b) => a - b);
  const leading = leadings[Math.floor(leadings.length / 3)] ?? 0;
  // Double-spaced prose does not end a sentence with every line.
  const areSentences = stack.every((line) => endsSentence(line.text));
  const passages = runsOf(lines, ({ line }, { line: above }) => {
    const runsOn =
      (startsLower(line.text) && !endsSentence(above.text)) ||
      (runsOnUnspaced(above.text, line.text) && above.right > line.right - line.size);
    if (centreY(line) - centreY(above) > leading + line.size * paragraphGap * (runsOn ? 2 : 1)) return false;
    if (areSentences && leading > line.size * maxLeading) return false;
    const isResized = Math.max(line.size, above.size) > Math.min(line.size, above.size) * maxSizeRatio;
    return (
      runsOn ||
      !(
        isResized ||
        (isBold(above) !== isBold(line) &&
          (widthOf(above) < widthOf(line) * 0.8 || endsSentence(above.text) || isBold(above)))
      )
    );
  });
  return passages.flatMap((passage) => {
    markWraps(passage);
    const paragraphs = runsOf(passage, (line) => line.isWrapped);
    // Short lines that follow each other, as in an address, are one block that keeps its breaks.
    const blocks = runsOf(paragraphs, (paragraph, previous) =>
      paragraph[0].isItem || previous[0].isItem
        ? paragraph[0].isItem && previous[0].isItem
        : paragraph.length === 1 && previous.length === 1,
    );
    return blocks.map((block) => {
      const texts = block.map((paragraph) => unwrap(paragraph.map(({ line }) => line.text)));
      return draftOf(
        block[0][0].isItem ? 'list' : 'paragraph',
        texts.join('\n'),
        block.flat().map(({ line }) => line),
      );
    });
  });
}

function measure(stack: Stack): MeasuredLine[] {
  const backwards = readsRightToLeft(stack.flatMap((line) => line.words));
  const markerOf = (line: Fragment): string => {
    const [marker = '', rest] = line.text.split(' ', 2);
    // Word's hollow bullet is the letter "o", and OCR reads a solid bullet as "o" or "e".
    return rest && (isMarker(marker) || (/^[oe]$/.test(marker) && startsUpper(rest))) ? marker : '';
  };
  const isList = stack.filter(markerOf).length > 1;
  return stack.map((line, at) => {
    const first = line.words.at(backwards ? -1 : 0) ?? line;
    const marker = markerOf(line);
    const above = stack[at - 1];
    // A dash or a number may fall at the start of a line by chance.
    const isItem =
      marker !== '' &&
      (isBullet(marker) ||
        (above ? endsSentence(above.text) || isList : isList || isEnumerator(marker) || /[-*]/.test(marker)));
    const [start, end] = backwards ? [-line.right, -line.left] : [line.left, line.right];
    return {
      line,
      start,
      end,
      firstWord: isUnspaced(first.text) ? line.size : widthOf(first),
      isItem,
      isWrapped: false,
    };
  });
}

/** Whether a passage is wrapped prose, unlike an address or a poem, whose line breaks must be kept. */
function readsAsProse(passage: Group<MeasuredLine>): boolean {
  const lines = passage.map(({ line }) => line);
  const measure = widthOf(union(lines)) / median(lines.map((line) => line.size));
  if (measure >= certainProseWidth) return true;
  const later = passage.slice(1).flatMap(({ line, isItem }) => (isItem ? [] : line.text));
  if (later.length >= 2 && share(later, startsUpper) > 0.85) return false;
  const words = lines.flatMap((line) => line.words).filter(({ text }) => /[\p{L}\d]/u.test(text));
  const isPlain = (text: string): boolean => /^\P{L}?\p{L}/u.test(text) && !startsUpper(text);
  if (measure >= minProseWidth && share(words, ({ text }) => isPlain(text)) >= 0.45) return true;
  return (
    share(lines, (line) => wordCount(line.text) >= 3) >= 0.5 &&
    share(later, (text) => isPlain(text) && !/@|\w\.\w|\/\//.test(text)) >= 0.5
  );
}

function markWraps(passage: Group<MeasuredLine>): void {
  const lines = passage.map(({ line }) => line);
  const em = median(lines.map((line) => line.size));
  const width = widthOf(union(lines));
  const isProse = readsAsProse(passage);

  pairs(passage).forEach(([above, below], at) => {
    if (below.isItem || isCode(above.line.text) || isCode(below.line.text)) return;
    if (startsField(below.line) && !startsLower(below.line.text)) return;
    const text = above.line.text;
    if (/\p{L}[-‐\u00ad]$/u.test(text)) below.isWrapped = true;
    if (
      below.isWrapped ||
      !(isProse || (above.isItem && below.start > above.start + em / 2 && wordCount(text) >= 4))
    )
      return;
    const around = passage.slice(Math.max(0, at - marginReach), at + marginReach + 1);
    const isJustified =
      [passage[at - 1], below].some((other) => other && Math.abs(other.end - above.end) < em / 4) &&
      wordCount(text) >= 3;
    const margin = Math.max(...around.map(({ end }) => end));
    const isCentred =
      Math.abs(centreX(above.line) - centreX(below.line)) < em / 2 &&
      Math.abs(above.start - below.start) > em / 2;
    const room = (margin - above.end) * (isCentred ? 2 : 1);
    const isFull = room < below.firstWord + em * fitSlack || (isJustified && !endsSentence(text));
    const runsOn =
      startsLower(below.line.text) &&
      !endsSentence(text) &&
      wordCount(text) >= 3 &&
      widthOf(above.line) > width * 0.45;
    const after = passage[at + 2] ?? above;
    const isIndented =
      !above.isItem &&
      !isCentred &&
      below.start - Math.max(above.start, after.start) > em * minIndent &&
      endsSentence(text);
    const isOutdented = above.isItem && below.start < above.start + em / 4 && endsSentence(text);
    below.isWrapped = runsOn || (isFull && !isIndented && !isOutdented);
  });
}
