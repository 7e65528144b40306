import type { GreyPicture, Rect } from '../../documents/ink.ts';

/** A horizontal stretch of marked pixels; `right` is one past its end. */
export interface Run {
  y: number;
  left: number;
  right: number;
}

/** Marked pixels that touch, diagonally included. */
export interface Blob extends Rect {
  area: number;
  /** From top to bottom. */
  runs: Run[];
}

/** The runs of pixels from `low` to `high` inclusive, in reading order. */
export function runsBetween({ width, height, pixels }: GreyPicture, low: number, high: number): Run[] {
  const runs: Run[] = [];
  const view = viewOf(pixels);
  for (let y = 0; y < height; y++) addRunsBetween(runs, view, y, width | 0, low | 0, (high - low) | 0);
  return runs;
}

/** Most of a page is blank, and a view passes over four pixels at a time. */
export function viewOf(pixels: Uint8Array): DataView {
  return new DataView(pixels.buffer, pixels.byteOffset, pixels.length);
}

function addRunsBetween(
  runs: Run[],
  view: DataView,
  y: number,
  width: number,
  low: number,
  range: number,
): void {
  const row = y * width;
  for (let x = 0; x < width; x++) {
    const value = view.getUint8(row + x);
    if ((value - low) >>> 0 > range) {
      const four = Math.imul(value, 0x01010101);
      while (x + 4 < width && view.getInt32(row + x + 1, true) === four) x += 4;
      continue;
    }
    const left = x;
    while (x < width && (view.getUint8(row + x) - low) >>> 0 <= range) x++;
    runs.push({ y, left, right: x });
  }
}

/** Sets that merge; each is known by one of its members. */
function disjointSets(count: number): {
  find(member: number): number;
  join(a: number, b: number): void;
} {
  const parents = new Int32Array(count).map((_, index) => index);
  function find(member: number): number {
    let root = member;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root] as number] as number;
      root = parents[root] as number;
    }
    return root;
  }
  return {
    find,
    join(a, b) {
      parents[find(a)] = find(b);
    },
  };
}

/** `runs` are in reading order. Without `diagonally`, pixels touch only along an edge. */
export function blobsOf(runs: Run[], diagonally = true): Blob[] {
  const sets = disjointSets(runs.length);
  const reach = Number(diagonally);
  for (let index = 0, above = 0; index < runs.length; index++) {
    const run = runs[index] as Run;
    for (let other = above; other < index; other++) {
      const { y, left, right } = runs[other] as Run;
      if (y < run.y - 1 || (y < run.y && right + reach <= run.left)) above = other + 1;
      else if (y === run.y || left - reach >= run.right) break;
      else sets.join(index, other);
    }
  }
  const blobs: Blob[] = [];
  const places = new Int32Array(runs.length);
  for (let index = 0; index < runs.length; index++) {
    const run = runs[index] as Run;
    const root = sets.find(index);
    places[root] ||= blobs.push({
      left: run.left,
      top: run.y,
      right: run.right,
      bottom: 0,
      area: 0,
      runs: [],
    });
    const blob = blobs[(places[root] as number) - 1] as Blob;
    blob.left = Math.min(blob.left, run.left);
    blob.right = Math.max(blob.right, run.right);
    blob.bottom = run.y + 1;
    blob.area += run.right - run.left;
    blob.runs.push(run);
  }
  return blobs;
}

/** The unmarked areas within a blob's bounds: `holes` are enclosed, `notches` touch one side, and `corners` two. */
export function openingsOf(blob: Blob): { holes: Blob[]; notches: Blob[]; corners: Blob[] } {
  const gaps: Run[] = [];
  let [y, x] = [blob.top, blob.left];
  const addGap = (right: number): unknown => right > x && gaps.push({ y, left: x, right });
  for (const run of blob.runs) {
    if (run.y > y) {
      addGap(blob.right);
      [y, x] = [run.y, blob.left];
    }
    addGap(run.left);
    x = run.right;
  }
  addGap(blob.right);
  const sidesTouched = (gap: Rect): number =>
    (['left', 'top', 'right', 'bottom'] as const).filter((side) => gap[side] === blob[side]).length;
  const openings = blobsOf(gaps, false);
  return {
    holes: openings.filter((gap) => sidesTouched(gap) === 0),
    notches: openings.filter((gap) => sidesTouched(gap) === 1),
    corners: openings.filter((gap) => sidesTouched(gap) === 2),
  };
}
