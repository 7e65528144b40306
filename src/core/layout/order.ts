import { minBy, sum } from '../collections.ts';
import { areaOf, byTop, heightOf, intersection, overlapX, union } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import {
  areRows,
  bandsOf,
  columnsOf,
  type OrderOptions,
  opensSection,
  type Region,
  sectionsOf,
  split,
  withHeadingsCarriedOver,
} from './cuts.ts';

// The minimum gap, in ems, between the body and a page header or footer.
const marginGap = 1.2;
/** A page that needs deeper recursion than this is noise, and is read from top to bottom. */
const maxCutDepth = 24;
/** The fraction of its width by which a column may overlap the next. */
const columnOverlap = 0.15;

/**
 * Sorts regions into reading order by recursive XY-cut: into columns where possible, otherwise into bands.
 */
export function inPageOrder(regions: Region[], reading: OrderOptions): Region[] {
  const bands = bandsOf(regions, reading.em);
  const [head = [], next = []] = bands;
  const [foot = [], previous = []] = bands.toReversed();
  const isMargin = (band: Region[], gap: number): boolean =>
    bands.length > 2 &&
    gap > reading.em * marginGap &&
    band.every((region) => heightOf(region) < reading.em * 1.4);
  // A page header or footer may line up with the columns, but is read separately from them.
  const header = isMargin(head, union(next).top - union(head).bottom) ? bands.shift() : [];
  const footer = isMargin(foot, union(foot).top - union(previous).bottom) ? bands.pop() : [];
  return [header ?? [], bands.flat(), footer ?? []].flatMap((part) => cut(part, reading, 0));
}

function cut(regions: Region[], reading: OrderOptions, depth: number): Region[] {
  if (regions.length < 2 || depth > maxCutDepth) return regions.toSorted(byTop);
  const recurse = (part: Region[]): Region[] => cut(part, reading, depth + 1);
  const columns = columnsOf(regions, reading.em);
  const bands = bandsOf(regions, reading.em);
  if (columns.length > 1 && bands.length > 1 && areRows(columns, bands, reading))
    return bands.flatMap(recurse);
  const isDivided = bands.some(
    (_, at) =>
      at > 0 && columnsOf(bands[at - 1] ?? [], reading.em).length > 1 && opensSection(bands, at, reading),
  );
  if (columns.length > 1 && !isDivided)
    return (reading.rightToLeft ? columns.reverse() : columns).flatMap(recurse);

  const sections = sectionsOf(bands, reading);
  if (sections.length > 1) return withHeadingsCarriedOver(sections.map(recurse));

  // No straight cut is left, so text flows around an inset such as a caption. The inset is read last.
  const near = createSpatialIndex(regions);
  const insets = regions.filter((region) => {
    const larger = near(region).filter((other) => areaOf(other) > areaOf(region));
    return sum(larger, (other) => areaOf(intersection(other, region))) > areaOf(region) / 2;
  });
  const aside = new Set(insets);
  if (aside.size > 0) return [...recurse(regions.filter((region) => !aside.has(region))), ...recurse(insets)];
  // A few lines may overlap the next column, as they do around a picture.
  const overlapping = split(regions, ({ left, right }) => [
    left + (right - left) * columnOverlap,
    right - (right - left) * columnOverlap,
  ]);
  if (overlapping.length > 1)
    return (reading.rightToLeft ? overlapping.reverse() : overlapping).flatMap(recurse);
  const lowest = minBy(regions, heightOf);
  return withInserted(recurse(regions.filter((region) => region !== lowest)), lowest);
}

/** Inserts a region before the first one below it. */
function withInserted(ordered: Region[], region: Region | undefined): Region[] {
  if (!region) return ordered;
  const at = ordered.findIndex((other) => other.top > region.top && overlapX(other, region) > 0);
  return ordered.toSpliced(at < 0 ? ordered.length : at, 0, region);
}
