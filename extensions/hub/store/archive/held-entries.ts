import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { HubError } from '#core/errors.ts';
import { covers, type Subject } from '#core/retention/matching.ts';
import { nameKey } from '#core/saving/names.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import { readSpaceHolds, type SpaceHolds } from '../holds/space-holds.ts';
import { readSpaces } from '../spaces/catalogue.ts';
import { currentWriter, ownWriters } from '../spaces/writer-id.ts';
import { chainIdOf, knownHolds, type LedgerHold } from './hold-ledger.ts';
import type { Queries } from './queries.ts';
import { type EntryRow, filesOf, presentFilesOf } from './rows.ts';

// The one place that decides whether a legal hold covers an entry. Everything that deletes or erases asks here.

export interface Holding {
  holds: LedgerHold[];
  /** Why it cannot be known whether more holds cover the entry. It then counts as held. */
  problem?: string;
}

export function subjectOf(row: EntryRow): Subject {
  return { ...row, source: JSON.parse(row.source), files: filesOf(row) };
}

/**
 * Returns a function that finds the holds on an entry: this installation's, and those recorded in any folder above
 * the entry's files. It reads each of them once, so make a new one after waiting for anything.
 */
export function holdFinder(paths: Paths, database: Queries): (row: EntryRow) => Holding {
  try {
    const spaces = readSpaces(paths);
    const known = knownHolds(paths, database);
    const [writer, own] = [currentWriter(paths), ownWriters(paths)];
    const listed = known.holds.map((hold): LedgerHold => {
      const roots = spaces
        .filter(({ id, name }) =>
          hold.spaceId ? id === hold.spaceId : hold.space && nameKey(hold.space) === nameKey(name),
        )
        .map(({ root }) => root);
      const folders = [...(hold.folders ?? []), ...roots].flatMap(withRealPath);
      return folders.length > 0 ? { ...hold, folders } : hold;
    });
    const released = new Set(known.holds.filter(({ releasedUtc }) => releasedUtc).map(chainIdOf));
    const recordsAbove = memoised((folder): SpaceHolds[] => [
      readSpaceHolds(folder, writer),
      ...(dirname(folder) === folder ? [] : recordsAbove(dirname(folder))),
    ]);
    const spellings = memoised(withRealPath);

    return (row) => {
      // A hold covers a save both where it was recorded and where its files are now.
      const subject = {
        ...subjectOf(row),
        files: [...filesOf(row), ...(row.disk ? presentFilesOf(row) : [])],
      };
      // A save that was moved out of its space stays under that space's holds.
      const roots = spaces.filter(({ name }) => name === row.space).map(({ root }) => root);
      const folders = [...subject.files.map(({ path }) => dirname(path)), ...roots].flatMap(spellings);
      const recorded = [...new Set(folders.flatMap(recordsAbove))];
      const candidates = [...listed];
      for (const hold of recorded.flatMap(({ holds }) => holds)) {
        const candidate = own.includes(hold.writer) ? { ...hold, writer: undefined } : hold;
        if (![hold, candidate].some((one) => released.has(chainIdOf(one)))) candidates.push(candidate);
      }
      const covering = candidates.filter((hold) => covers(hold, { ...subject, folders }));
      return {
        holds: [...new Map(covering.map((hold) => [chainIdOf(hold), hold] as const).reverse()).values()],
        problem: known.problem ?? recorded.find(({ problem }) => problem)?.problem,
      };
    };
  } catch (error) {
    return () => ({ holds: [], problem: `Everything counts as held. ${toHubError(error).message}` });
  }
}

/** Returns a test for whether an entry is under a legal hold now, or might be. */
export function legalHoldTest(paths: Paths, database: Queries): (row: EntryRow) => boolean {
  const find = holdFinder(paths, database);
  return (row) => {
    const { holds, problem } = find(row);
    return holds.length > 0 || problem !== undefined;
  };
}

export function refuseIfHeld(paths: Paths, database: Queries, rows: EntryRow[]): void {
  for (const { holds, problem } of rows.map(holdFinder(paths, database))) {
    if (problem) throw new HubError('invalid_setting', problem);
    if (holds[0])
      throw new HubError(
        'permission_denied',
        `The entry is under legal hold ${holds[0].id}, so it cannot be erased. Release the hold with "smrthub retention hold release ${holds[0].id}".`,
      );
  }
}

/** A folder that is reached through a link has two paths, and a hold on either covers it. */
function withRealPath(folder: string): string[] {
  try {
    return [...new Set([folder, realpathSync.native(folder)])];
  } catch {
    return [folder];
  }
}

function memoised<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}
