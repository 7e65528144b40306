import type { Rect } from '../documents/ink.ts';
import { type Group, least, runsOf } from './collections.ts';
import type { Draft } from './draft.ts';
import { areaOf, byLeft, byTop, grown, heightOf, overlapX, union } from './geometry.ts';
import { indexOf } from './spatial-index.ts';

/** Blocks that are read one after the other whatever stands around them. */
export interface Region extends Rect {
  drafts: Draft[];
}

interface Reading {
  em: number;
  rightToLeft: boolean;
}

// In ems.
const overhang = 0.25;
const marginGap = 1.2;
/** Beyond this depth of cuts, a page is noise and is read from the top. */
const deepestCut = 24;

/** Cuts the page into columns where it can, else into bands, and each part again. */
export function inPageOrder(regions: Region[], reading: Reading): Region[] {
  const bands = bandsOf(regions, reading.em);
  const [head = [], next = []] = bands;
  const [foot = [], previous = []] = bands.toReversed();
  const isMargin = (band: Region[], gap: number): boolean =>
    bands.length > 2 &&
    gap > reading.em * marginGap &&
    band.every((region) => heightOf(region) < reading.em * 1.4);
  // A running head or foot has parts over each column, but is no part of them.
  const header = isMargin(head, union(next).top - union(head).bottom) ? bands.shift() : [];
  const footer = isMargin(foot, union(foot).top - union(previous).bottom) ? bands.pop() : [];
  return [header ?? [], bands.flat(), footer ?? []].flatMap((part) => cut(part, reading, 0));
}

function cut(regions: Region[], reading: Reading, depth: number): Region[] {
  if (regions.length < 2 || depth > deepestCut) return regions.toSorted(byTop);
  const again = (part: Region[]): Region[] => cut(part, reading, depth + 1);
  const columns = columnsOf(regions, reading.em);
  if (columns.length > 1) return (reading.rightToLeft ? columns.reverse() : columns).flatMap(again);

  const sections = sectionsOf(bandsOf(regions, reading.em), reading.em);
  if (sections.length > 1) return withHeadingsCarriedOver(sections.map(again));

  // No straight cut is left: text flows around something, such as a caption, which is read after it.
  const near = indexOf(regions);
  const insets = regions.filter((region) =>
    near(grown(region, -reading.em * overhang)).some((other) => areaOf(other) > areaOf(region)),
  );
  const aside = new Set(insets);
  if (aside.size > 0) return [...again(regions.filter((region) => !aside.has(region))), ...again(insets)];
  const lowest = least(regions, heightOf);
  return withInserted(again(regions.filter((region) => region !== lowest)), lowest);
}

/** Puts a region before the first one that stands under it. */
function withInserted(ordered: Region[], region: Region | undefined): Region[] {
  if (!region) return ordered;
  const at = ordered.findIndex((other) => other.top > region.top && overlapX(other, region) > 0);
  return ordered.toSpliced(at < 0 ? ordered.length : at, 0, region);
}

function split(
  sorted: Region[],
  start: 'left' | 'top',
  end: 'right' | 'bottom',
  em: number,
): Group<Region>[] {
  let reach = -Infinity;
  return runsOf(sorted, (region, previous) => {
    reach = Math.max(reach, previous[end]);
    return region[start] < reach - em * overhang;
  });
}

const columnsOf = (regions: Region[], em: number): Group<Region>[] =>
  split(regions.toSorted(byLeft), 'left', 'right', em);
const bandsOf = (regions: Region[], em: number): Group<Region>[] =>
  split(regions.toSorted(byTop), 'top', 'bottom', em);

/** Paragraphs may end at the same height in every column, so bands that share a gutter stay together. */
function sectionsOf(bands: Region[][], em: number): Region[][] {
  const outlineOf = (regions: Region[]): Region[] =>
    columnsOf(regions, em).map((column) => ({ ...union(column), drafts: [] }));
  const sections: { regions: Region[]; outline: Region[] }[] = [];
  for (const band of bands) {
    const section = sections.at(-1);
    const outline = outlineOf([...(section?.outline ?? []), ...band]);
    const own = outlineOf(band);
    const isClose = section && union(band).top - union(section.outline).bottom < em * 4;
    if (
      section &&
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

/** A heading never ends a column: at the foot of one, it belongs to what stands under the columns. */
function withHeadingsCarriedOver(sections: Region[][]): Region[] {
  return sections.flatMap((section, at) => {
    const [below] = sections[at + 1] ?? [];
    const isStranded = (region: Region, index: number): boolean =>
      below !== undefined &&
      overlapX(region, below) > 0 &&
      (section[index + 1]?.bottom ?? Infinity) <= region.bottom + heightOf(region) &&
      (section[index + 1]?.top ?? Infinity) < region.top &&
      below.top - region.bottom < heightOf(region) &&
      region.drafts.every((draft) => draft.type === 'heading');
    return [...section.filter((region, index) => !isStranded(region, index)), ...section.filter(isStranded)];
  });
}
