import { dirname } from 'node:path';
import type { Archive } from '../../store/archive/archive.ts';
import { lastPosition } from '../../store/archive/chain.ts';
import { savesAfter } from '../../store/archive/entries.ts';
import { type EntryRow, filesOf } from '../../store/archive/rows.ts';

/** The paths that belong to saves, including saves made after this object was created. */
export interface TrackedPaths {
  /** True if the path, or a folder above it, belongs to a save. */
  has(path: string): boolean;
  /** True if a later save has the same path, which means that this entry's file is no longer there. */
  isReused(path: string, row: EntryRow): boolean;
}

export function trackedPaths({ database, journal }: Archive): TrackedPaths {
  const latest = new Map<string, number>();
  let position = 0;

  function timeOf(path: string): number | undefined {
    if (journal.isBeingWritten(path)) return Number.POSITIVE_INFINITY;
    const last = lastPosition(database);
    for (const row of last === position ? [] : savesAfter(database, position))
      for (const file of filesOf(row))
        latest.set(file.path, Math.max(row.at, latest.get(file.path) ?? row.at));
    position = last;
    return latest.get(path);
  }

  const has = (path: string): boolean =>
    timeOf(path) !== undefined || (path !== dirname(path) && has(dirname(path)));
  return { has, isReused: (path, { at }) => (timeOf(path) ?? at) > at };
}
