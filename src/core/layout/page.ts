import { median } from '../collections.ts';
import type { Block } from '../documents/document.ts';
import type { InkWord, PageInk, Rect } from '../documents/ink.ts';
import { heightOf, union } from '../geometry/rect.ts';
import { findCode } from './code.ts';
import { withContinuationsJoined } from './continuation.ts';
import type { Region } from './cuts.ts';
import { blockOf, type DraftBlock } from './draft.ts';
import { joinDropCaps } from './drop-caps.ts';
import { withFieldsLabelled } from './fields.ts';
import { markHeadings } from './headings.ts';
import { inPageOrder } from './order.ts';
import { paragraphsOf } from './paragraphs.ts';
import { cutAtNotes, rejoinSplitLines } from './rejoin-lines.ts';
import { rulesOf } from './rules.ts';
import { readsRightToLeft, wordCount } from './script.ts';
import { fragmentsOf } from './split-lines.ts';
import { stacksOf } from './stacks.ts';
import { findAlignedTables } from './tables/aligned.ts';
import { findRuledTables } from './tables/ruled.ts';
import { splitTightCells } from './tables/tight-cells.ts';
import { unwrapperFor } from './unwrap.ts';

const hasFiniteBounds = (rect: Rect): boolean =>
  Number.isFinite(rect.left + rect.top + rect.right + rect.bottom);
const withHeight = (word: InkWord): InkWord =>
  heightOf(word) > 0 ? word : { ...word, bottom: word.top + 1 };
const regionOf = (drafts: DraftBlock[]): Region => ({ ...union(drafts), drafts });

/**
 * Turns a page's words into blocks in reading order. Each step claims the text it recognises and passes on
 * the rest.
 */
export function layOut(ink: PageInk): Block[] {
  const words = ink.words.filter((word) => word.text.trim() !== '' && hasFiniteBounds(word)).map(withHeight);
  if (words.length === 0) return [];
  const em = median(words.map(heightOf));
  const rules = rulesOf(ink.rules.filter(hasFiniteBounds), em);
  const unwrap = unwrapperFor(words, ink.isWord);
  const context = { em, rules, unwrap };

  const fragments = fragmentsOf(joinDropCaps(words, em), rules);
  const ruled = findRuledTables(fragments, context);
  const code = findCode(withFieldsLabelled(ruled.rest));
  const aligned = findAlignedTables(splitTightCells(code.rest), context);
  const stacks = cutAtNotes(stacksOf(rejoinSplitLines(aligned.rest, rules), rules));
  const texts = stacks.map((stack) => paragraphsOf(stack, unwrap));

  // The body size comes from running text, so that a large table in small type does not skew it.
  const running = stacks.flat().filter((line) => wordCount(line.text) >= 8);
  markHeadings(
    texts.flat(),
    running.length >= 3 ? Math.max(em, median(running.map((line) => line.size))) : em,
  );
  const figures = [...ruled.drafts, ...code.drafts, ...aligned.drafts].map((draft) => [draft]);
  const regions = inPageOrder([...texts, ...figures].map(regionOf), {
    em,
    rules,
    rightToLeft: readsRightToLeft(words),
  });
  return withContinuationsJoined(
    regions.flatMap((region) => region.drafts),
    unwrap,
  ).map(blockOf);
}
