import { type Group, runsOf } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import { heightOf, overlapX, union, widthOf } from '../geometry/rect.ts';
import type { DraftBlock } from './draft.ts';
import type { Rules } from './rules.ts';

/** A group of blocks that stay together when the page is put in reading order. */
export interface Region extends Rect {
  drafts: DraftBlock[];
}

export interface OrderOptions {
  em: number;
  rightToLeft: boolean;
  rules: Rules;
}

// The overlap and the width are in ems.
const allowedOverlap = 0.25;
const maxNoteWidth = 14;
const maxNoteLines = 3;
const minRuleCover = 0.9;

/** Splits regions into groups wherever there is a gap between them along one axis. */
export function split(
  regions: Region[],
  extentOf: (region: Region) => [from: number, to: number],
): Group<Region>[] {
  let reach = -Infinity;
  return runsOf(
    regions.toSorted((a, b) => extentOf(a)[0] - extentOf(b)[0]),
    (region, previous) => {
      reach = Math.max(reach, extentOf(previous)[1]);
      return extentOf(region)[0] < reach;
    },
  );
}

export const columnsOf = (regions: Region[], em: number): Group<Region>[] =>
  split(regions, ({ left, right }) => [left, right - em * allowedOverlap]);
export const bandsOf = (regions: Region[], em: number): Group<Region>[] =>
  split(regions, ({ top, bottom }) => [top, bottom - em * allowedOverlap]);

const isHeading = (region: Region): boolean => region.drafts.every((draft) => draft.type === 'heading');

/** Whether the band at `at` starts a new set of columns: under a rule across them all, or under their headline. */
export function opensSection(bands: Region[][], at: number, { em, rules }: OrderOptions): boolean {
  const [previous, band = [], next = []] = [bands[at - 1], bands[at], bands[at + 1]];
  if (band.length === 1 && band.every(isHeading) && columnsOf(next, em).length > 1) return true;
  if (!previous) return false;
  const [whole, { top }] = [union([...previous, ...band, ...next]), union(band)];
  const gap = { ...whole, top: union(previous).bottom, bottom: top };
  if (
    gap.top < gap.bottom &&
    rules.horizontalNear(gap).some((rule) => overlapX(rule, whole) > widthOf(whole) * minRuleCover)
  )
    return true;
  return band.some((headline) => {
    if (!isHeading(headline) || headline.top > top + em) return false;
    const under = [...band, ...next].filter(
      (region) =>
        region.top > headline.top && region.top < headline.bottom + em * 4 && overlapX(region, headline) > em,
    );
    return columnsOf(under, em).length > 1;
  });
}

/**
 * Merges bands that share a gutter, because paragraphs may happen to end at the same height in every column.
 */
export function sectionsOf(bands: Region[][], reading: OrderOptions): Region[][] {
  const { em } = reading;
  const outlineOf = (regions: Region[]): Region[] =>
    columnsOf(regions, em).map((column) => ({ ...union(column), drafts: [] }));
  const sections: { regions: Region[]; outline: Region[] }[] = [];
  for (const [at, band] of bands.entries()) {
    const section = sections.at(-1);
    const outline = outlineOf([...(section?.outline ?? []), ...band]);
    const own = outlineOf(band);
    const isClose = section && union(band).top - union(section.outline).bottom < em * 4;
    const opens = opensSection(bands, at, reading);
    if (
      section &&
      !opens &&
      outline.length > 1 &&
      (section.outline.length > 1 || isClose) &&
      (isClose || own.length > 1)
    ) {
      section.regions.push(...band);
      section.outline = outline;
    } else sections.push({ regions: [...band], outline: own });
  }
  return sections.map((section) => section.regions);
}

/**
 * Moves a heading at the bottom of a column to the end of its section, since it introduces the next section.
 */
export function withHeadingsCarriedOver(sections: Region[][]): Region[] {
  return sections.flatMap((section, at) => {
    const [below] = sections[at + 1] ?? [];
    const isStranded = (region: Region, index: number): boolean =>
      below !== undefined &&
      overlapX(region, below) > 0 &&
      (section[index + 1]?.bottom ?? Infinity) <= region.bottom + heightOf(region) &&
      (section[index + 1]?.top ?? Infinity) < region.top &&
      below.top - region.bottom < heightOf(region) * 2 &&
      isHeading(region);
    return [...section.filter((region, index) => !isStranded(region, index)), ...section.filter(isStranded)];
  });
}

/**
 * Whether apparent columns should be read as rows. They should if they are never side by side, or if the last
 * one holds only short notes, such as dates or amounts, level with lines of the others.
 */
export function areRows(columns: Region[][], bands: Region[][], { em, rightToLeft }: OrderOptions): boolean {
  const far = new Set(columns.at(rightToLeft ? 0 : -1));
  const linesIn = (region: Region): Rect[] => region.drafts.flatMap((draft) => draft.lines);
  return bands.every((band) => {
    if (columnsOf(band, em).length === 1) return true;
    const others = band.filter((region) => !far.has(region));
    const isNote = (region: Region): boolean =>
      linesIn(region).length <= maxNoteLines &&
      widthOf(region) < em * maxNoteWidth &&
      others.some((other) => Math.abs(other.top - region.top) < em * allowedOverlap);
    return columnsOf(others, em).length === 1 && band.every((region) => !far.has(region) || isNote(region));
  });
}
