import { isDeepStrictEqual } from 'node:util';
import { nameKey } from '#core/saving/names.ts';
import { sha256 } from '../../base/digest.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../archive/archive.ts';
import { appendRecord } from '../archive/chain.ts';
import { findEntry } from '../archive/entries.ts';
import { chainIdOf, knownHolds, type LedgerHold, ledgerHolds } from '../archive/hold-ledger.ts';
import { filesOf } from '../archive/rows.ts';
import { readSpaceHolds } from '../holds/space-holds.ts';
import { readSpaces } from '../spaces/catalogue.ts';
import { currentWriter, ownWriters } from '../spaces/writer-id.ts';
import { logEncounter } from './encounter-log.ts';

interface Dependencies {
  paths: Paths;
  archive: Archive;
}

type Context = Pick<CallContext, 'correlationId' | 'log'>;

/** Writes the holds that differ from the ledger's to the ledger. They are in force before this first waits. */
export async function recordHolds(
  dependencies: Dependencies,
  given: LedgerHold[],
  context: Context,
): Promise<void> {
  const { database, holdsChanged } = dependencies.archive;
  const ledger = new Map(ledgerHolds(database).map((hold) => [chainIdOf(hold), hold]));
  const changed = given
    .map((hold): LedgerHold => JSON.parse(JSON.stringify(hold)))
    .filter((hold) => !isDeepStrictEqual(hold, ledger.get(chainIdOf(hold))));
  if (changed.length === 0) return;
  const records = database.transaction('durable', () => {
    for (const hold of changed) ledger.set(chainIdOf(hold), hold);
    database.setNote('holds', JSON.stringify([...ledger.values()]));
    return changed.map((hold) =>
      appendRecord(
        database,
        hold.releasedUtc ? 'release' : 'hold',
        chainIdOf(hold),
        sha256(JSON.stringify(hold)),
      ),
    );
  });
  holdsChanged.emit();
  for (const record of records) await logEncounter(dependencies, record, context);
}

/**
 * Adds to the ledger the holds that are only in the holds file or in a space's records, so that deleting those
 * cannot lift them.
 */
export function learnHolds(dependencies: Dependencies, context: Context): Promise<void> {
  const { paths, archive } = dependencies;
  const known = knownHolds(paths, archive.database).holds;
  const holds = new Map(known.map((hold) => [chainIdOf(hold), resolved(dependencies, hold)]));
  const own = ownWriters(paths);
  for (const { root } of readSpaces(paths))
    for (const hold of readSpaceHolds(root, currentWriter(paths)).holds) {
      if (own.includes(hold.writer) && holds.has(chainIdOf({ ...hold, writer: undefined }))) continue;
      const before = holds.get(chainIdOf(hold));
      if (before?.releasedUtc) continue;
      // A hold never changes once placed, so a later record can only release it or add a folder.
      const folders = [...new Set([...(before?.folders ?? []), root])];
      holds.set(chainIdOf(hold), { ...(before ?? hold), folders, releasedUtc: hold.releasedUtc });
    }
  return recordHolds(dependencies, [...holds.values()], context);
}

/** Notes the folder that a hold's space stands for, and the files that its entries stand for. */
function resolved({ paths, archive }: Dependencies, hold: LedgerHold): LedgerHold {
  if (hold.writer || hold.releasedUtc) return hold;
  const space = readSpaces(paths).find(({ id, name }) =>
    hold.spaceId ? id === hold.spaceId : hold.space && nameKey(name) === nameKey(hold.space),
  );
  const rows = hold.entries?.flatMap((id) => findEntry(archive.database, id) ?? []);
  return {
    ...hold,
    ...(space && { spaceId: space.id, folders: [...new Set([...(hold.folders ?? []), space.root])] }),
    digests: hold.digests ?? rows?.flatMap(filesOf).flatMap(({ sha256: digest }) => digest ?? []),
  };
}
