import { HubError } from '#core/errors.ts';
import { covers, type Subject } from '#core/retention/rules.ts';
import type { Paths } from '../../base/paths.ts';
import { readHolds } from '../holds/rule-files.ts';
import { type EntryRow, filesOf } from './rows.ts';

export function subjectOf(row: EntryRow): Subject {
  return { ...row, source: JSON.parse(row.source), files: filesOf(row) };
}

/**
 * Returns a test for whether an entry is under a legal hold now. If the holds cannot be read, every entry
 * counts as held.
 */
export function legalHoldTest(paths: Paths): (row: EntryRow) => boolean {
  try {
    const holds = readHolds(paths);
    return (row) => holds.some((hold) => covers(hold, subjectOf(row)));
  } catch {
    return () => true;
  }
}

export function refuseIfHeld(paths: Paths, rows: EntryRow[]): void {
  const hold = readHolds(paths).find((hold) => rows.some((row) => covers(hold, subjectOf(row))));
  if (hold)
    throw new HubError(
      'permission_denied',
      `The entry is under legal hold ${hold.id}, so it cannot be erased. Release the hold with "smrthub retention hold release ${hold.id}".`,
    );
}
