import { count, pairs, runsOf, share } from '../../collections.ts';
import type { Rect } from '../../documents/ink.ts';
import { byLeft, byTop, containsCentre, heightOf, union, widthOf } from '../../geometry/rect.ts';
import type { SpatialIndex } from '../../geometry/spatial-index.ts';
import { type Fragment, linesOf } from '../fragment.ts';
import { isCaption, startsLower, wordCount } from '../script.ts';
import { guttersOf } from './columns.ts';
import type { PageContext } from './table.ts';

// These distances are in ems.
const minFrameWidth = 8;
const endTolerance = 1;
const maxBlankHeight = 4;
const lineHeight = 1.2;
const maxPadding = 1.3;
/** A band with more lines of prose than this is the page body, between the header and footer rules. */
const maxProseLines = 8;

type BandKind = 'columns' | 'label' | 'other';

/** Finds areas of text in columns that are bounded by horizontal rules of equal width. */
export function framesOf(
  near: SpatialIndex<Fragment>,
  prose: Set<Fragment>,
  { rules, em }: PageContext,
): Rect[] {
  const long = rules.horizontal.filter((rule) => widthOf(rule) > em * minFrameWidth).sort(byLeft);
  const families = runsOf(long, (rule, previous) => rule.left - previous.left < em * endTolerance).flatMap(
    (flush) =>
      runsOf(
        flush.sort((a, b) => a.right - b.right),
        (rule, previous) => rule.right - previous.right < em * endTolerance,
      ),
  );
  const kindOf = (band: Rect): BandKind => {
    const fragments = near(band).filter((fragment) => containsCentre(band, fragment));
    const lines = linesOf(fragments);
    const edges = [{ top: 0, bottom: band.top }, ...lines.map(union), { top: band.bottom, bottom: 0 }];
    if (pairs(edges).some(([above, below]) => below.top - above.bottom > em * maxBlankHeight)) return 'other';
    if (
      fragments.some(
        (fragment) =>
          isCaption(fragment.text) || fragment.left < band.left - em || fragment.right > band.right + em,
      )
    )
      return 'other';
    // Table rows start a new sentence in every column at once, which the columns of a page seldom do.
    const freshStarts = count(
      lines,
      (line) => line.length > 1 && line.every(({ text }) => !startsLower(text)),
    );
    const isProse = lines.length > maxProseLines && share(fragments, (fragment) => prose.has(fragment)) > 0.6;
    if (isProse && freshStarts < Math.max(2, lines.length / maxProseLines)) return 'other';
    const wide = count(
      fragments,
      (fragment) => widthOf(fragment) > widthOf(band) * 0.85 && wordCount(fragment.text) > 5,
    );
    if (wide > 1 || (wide === 1 && lines.length > 1 && lines.length < 6)) return 'other';
    const isColumned =
      guttersOf(lines).length > 0 || (lines.length > 1 && guttersOf([fragments as [Fragment]]).length > 0);
    // A label between two rows fills its band, while a title between two tables has space around it.
    const isSnug = lines.length <= 2 && heightOf(band) < em * (lines.length * lineHeight + maxPadding);
    return isColumned ? 'columns' : isSnug ? 'label' : 'other';
  };
  return families.flatMap((family) => {
    const bands = pairs(family.sort(byTop)).map((pair) => ({ ...union(pair), kind: kindOf(union(pair)) }));
    return runsOf(bands, (band, previous) => band.kind !== 'other' && previous.kind !== 'other').flatMap(
      (run) => {
        const columned = run.filter((band) => band.kind === 'columns');
        // A single band could be any text between two rules, so at least two are needed.
        return columned.length > 1 ? union(columned) : [];
      },
    );
  });
}
