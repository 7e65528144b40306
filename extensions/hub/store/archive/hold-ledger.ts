import { isDeepStrictEqual } from 'node:util';
import type { ResolvedHold } from '#core/retention/matching.ts';
import type { Hold } from '#core/retention/rules.ts';
import type { Key } from '../../base/encryption/key.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import { readHolds } from '../holds/rule-files.ts';
import type { Queries } from './queries.ts';
import { readArchive } from './read-only.ts';

// The archive keeps its own copy of every hold, and each change to that copy has a record in the hash chain. The
// holds file can add a hold, but cannot lift one.

export interface LedgerHold extends ResolvedHold {
  /** For a hold that came with a space's records: the installation that placed it. */
  writer?: string;
}

export interface KnownHolds {
  /** All holds, including released ones. */
  holds: LedgerHold[];
  /** Why the holds file cannot be trusted. While it is set, everything counts as held. */
  problem?: string;
}

const remedy = 'Nothing is deleted until "smrthub retention hold restore" has put the holds back.';

export function ledgerHolds(database: Queries): LedgerHold[] {
  return JSON.parse(database.note('holds') ?? '[]');
}

/** The id under which the chain knows a hold. */
export function chainIdOf({ id, writer }: LedgerHold): string {
  return writer ? `hold:${writer}:${id}` : `hold:${id}`;
}

/** A hold as the user gave it, which is what the holds file and the API have. */
export function plainHold({ spaceId, folders, digests, writer, ...hold }: LedgerHold): Hold {
  return JSON.parse(JSON.stringify(hold));
}

/** The ledger's holds, and those that only the holds file has so far. */
export function knownHolds(paths: Paths, database: Queries): KnownHolds {
  const ledger = ledgerHolds(database);
  let inFile: Hold[];
  try {
    inFile = readHolds(paths);
  } catch (error) {
    return { holds: ledger, problem: `${toHubError(error).message} ${remedy}` };
  }
  const isInFile = (hold: LedgerHold): boolean =>
    inFile.some((other) => isDeepStrictEqual(plainHold(other), plainHold(hold)));
  const lost = ledger.find((hold) => !hold.writer && !hold.releasedUtc && !isInFile(hold));
  const holds = new Map(ledger.map((hold) => [chainIdOf(hold), hold]));
  for (const hold of inFile) {
    const recorded = holds.get(chainIdOf(hold));
    if (!recorded || (recorded.releasedUtc && !hold.releasedUtc)) holds.set(chainIdOf(hold), hold);
  }
  return {
    holds: [...holds.values()],
    problem:
      lost &&
      `Legal hold ${lost.id} is in the ledger, but was changed in or removed from legal-holds.json. ${remedy}`,
  };
}

/** The same for a caller that does not have the archive open. */
export function readKnownHolds(paths: Paths, key: Key | undefined): KnownHolds {
  const database = readArchive(paths, key);
  try {
    return knownHolds(paths, database);
  } finally {
    database.close();
  }
}
