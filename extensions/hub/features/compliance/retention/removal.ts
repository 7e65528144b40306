import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { lstat, rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { cancelled, hasCode } from '#core/errors.ts';
import type { Removal } from '#core/protocol/methods/evidence.ts';
import { endOfRetention } from '#core/retention/matching.ts';
import type { DueSave, Tombstone } from '#core/retention/records.ts';
import { toHubError } from '../../../base/failure.ts';
import { syncFolder } from '../../../base/fs/durable.ts';
import { describeFile } from '../../../base/fs/file-info.ts';
import { readRecord, writeRecord } from '../../../base/fs/records.ts';
import type { CallContext } from '../../../base/handlers.ts';
import type { LoggerFactory } from '../../../base/logs/logger.ts';
import { errorFields } from '../../../base/logs/logger.ts';
import type { Paths } from '../../../base/paths.ts';
import type { Archive } from '../../../store/archive/archive.ts';
import type { ChainRecord } from '../../../store/archive/chain.ts';
import { diskFilesAt } from '../../../store/archive/disk-files.ts';
import { findEntry } from '../../../store/archive/entries.ts';
import { legalHoldTest, subjectOf } from '../../../store/archive/held-entries.ts';
import { filesOf } from '../../../store/archive/rows.ts';
import { policyHash, readEnforcement, readPolicies } from '../../../store/holds/rule-files.ts';
import { logEncounter } from '../../../store/ledger/encounter-log.ts';
import { recordsIn } from '../../../store/ledger/lines.ts';
import { appendToLedger } from '../../../store/ledger/receipts.ts';
import type { Catalogue } from '../../../store/spaces/catalogue.ts';
import { moveToTrash } from './trash.ts';

export interface RemovalDependencies {
  paths: Paths;
  spaces: Catalogue;
  archive: Archive;
  logger: LoggerFactory;
}

// Each batch takes four steps: it is written to the journal, its files go to the trash, its entries are erased,
// and its tombstones are written. After a crash, a journalled save that has already lost a file is removed
// completely, and the others are kept.

type PendingRemoval = Omit<Tombstone, 'formatVersion' | 'removedUtc' | 'position' | 'hash'>;

const batchSize = 25;
// A run stops after this many time-outs, because an unresponsive trash would hold up verification for hours.
const maxTimeouts = 3;

/**
 * `approvedHash` is the hash of the policies that the user approved. The run stops if they change or
 * enforcement is turned off.
 */
export async function removeSaves(
  dependencies: RemovalDependencies,
  due: DueSave[],
  approvedHash: string,
  context: CallContext,
): Promise<Removal> {
  const { archive, paths } = dependencies;
  const removable = due.filter(({ kept }) => !kept);
  const result: Removal = { removed: [], kept: due.length - removable.length, failures: [] };
  let timeouts = 0;
  const mayContinue = (): boolean =>
    timeouts < maxTimeouts &&
    !context.signal.aborted &&
    readEnforcement(paths).enforced === approvedHash &&
    policyHash(readPolicies(paths)) === approvedHash;
  const unfinished = readJournal(dependencies);

  for (let start = 0; start < removable.length && mayContinue(); start += batchSize) {
    const batch = removable
      .slice(start, start + batchSize)
      .map(({ id, policyId, savedUtc }): PendingRemoval => {
        const files = savedFiles(dependencies, id).map(({ bytes, sha256 }) => ({ bytes, sha256 }));
        return { id, policyId, savedUtc, files };
      });
    writeRecord(paths.evidence.journal, { formatVersion: 1, saves: [...unfinished, ...batch] });
    const trashed: PendingRemoval[] = [];
    for (const save of batch) {
      if (!mayContinue()) break;
      const files = savedFiles(dependencies, save.id);
      try {
        if (await trashSave(dependencies, save.id, files)) trashed.push(save);
        else result.kept++;
      } catch (error) {
        context.log.warn('removal.failed', { id: save.id, ...errorFields(error) });
        if (hasCode(error, 'timed_out')) timeouts++;
        result.failures.push({ id: save.id, message: toHubError(error).message });
        if (files.some(({ path }) => !existsSync(path))) unfinished.push(save);
      }
    }
    result.removed.push(...(await eraseAndRecord(dependencies, trashed, context)));
    context.progress({ done: start + batch.length, total: removable.length });
  }
  if (result.removed.length > 0) await archive.scrub();
  closeJournal(dependencies, unfinished);
  if (context.signal.aborted) throw cancelled();
  return result;
}

/** Finishes what a crash interrupted. */
export async function resumeRemoval(dependencies: RemovalDependencies): Promise<void> {
  if (!existsSync(dependencies.paths.evidence.journal)) return;
  const log = dependencies.logger('retention-verifier');
  const tombstoned = new Set<string>();
  for await (const { id } of recordsIn<Tombstone>(dependencies.paths.evidence.tombstones)) tombstoned.add(id);
  const [trashed, unfinished]: [PendingRemoval[], PendingRemoval[]] = [[], []];
  for (const save of readJournal(dependencies)) {
    const row = findEntry(dependencies.archive.database, save.id);
    if (!row) {
      if (!tombstoned.has(save.id)) trashed.push(save);
      continue;
    }
    const files = filesOf(row);
    const left = files.filter(({ path }) => existsSync(path));
    if (left.length === save.files.length) continue;
    // A disk that is not mounted makes every file look gone.
    const isMounted = dependencies.spaces
      .list()
      .every((space) => space.name !== row.space || dependencies.spaces.isReachable(space));
    const isDone = isMounted && (await trashSave(dependencies, save.id, left).catch(() => false));
    (isDone ? trashed : unfinished).push(save);
  }
  await eraseAndRecord(dependencies, trashed, { log, correlationId: randomUUID() });
  await dependencies.archive.scrub();
  closeJournal(dependencies, unfinished);
  log.info('removal.resumed', { finished: trashed.length, unfinished: unfinished.length });
}

/** Returns false, and moves nothing, when the save was deleted, changed or put on hold after the scan. */
async function trashSave(
  { archive, paths, spaces, logger }: RemovalDependencies,
  id: string,
  files: SavedFile[],
): Promise<boolean> {
  for (const file of files) {
    const isFile = (await lstat(file.path).catch(() => undefined))?.isFile();
    if (!isFile || file.foreign || (await describeFile(file.path)).sha256 !== file.sha256) return false;
  }
  const row = findEntry(archive.database, id);
  // A held save may have the same file, if two machines saved the same thing under one name.
  const sharers = files
    .flatMap(({ path }) => diskFilesAt(archive.database, path))
    .flatMap(({ entryId, state }) => (state === 'present' && findEntry(archive.database, entryId)) || []);
  if (!row || [row, ...sharers].some(legalHoldTest(paths, archive.database))) return false;
  // It may have been saved again since the scan.
  const end = endOfRetention(readPolicies(paths), subjectOf(row));
  if (files.length === filesOf(row).length && (!end || end.dueAt > Date.now())) return false;
  for (const { path } of files) await moveToTrash(path, logger('retention-verifier'));
  const roots = spaces.list().map(({ root }) => root);
  for (const folder of new Set(filesOf(row).map(({ path }) => dirname(path)))) {
    if (existsSync(folder)) await syncFolder(folder);
    // A saved web page has a folder of its own, which is removed only if it is now empty.
    if (filesOf(row).length > 1 && roots.some((root) => dirname(folder).startsWith(root)))
      await rmdir(folder).catch(() => {});
  }
  return true;
}

/** Returns the ids of the saves that were erased. */
async function eraseAndRecord(
  { archive, paths }: RemovalDependencies,
  saves: PendingRemoval[],
  context: Pick<CallContext, 'correlationId' | 'log'>,
): Promise<string[]> {
  if (saves.length === 0) return [];
  // Wait for any rebuild from the backup, which would otherwise restore the erased entries.
  await archive.backup.historyRestored();
  const rows = saves.flatMap(({ id }) => findEntry(archive.database, id) ?? []);
  // A hold may have arrived since the files went to the trash. Its entries stay, with their text.
  const isHeld = legalHoldTest(paths, archive.database);
  const held = new Set(rows.filter(isHeld).map(({ id }) => id));
  const erased = archive.erase(rows.filter(({ id }) => !held.has(id)));
  for (const record of erased)
    await logEncounter({ archive, paths }, record, context, { reason: 'retention' });
  const lines = saves
    .filter(({ id }) => !held.has(id))
    .map((save): Tombstone => {
      const record =
        erased.find(({ entryId }) => entryId === save.id) ??
        archive.database.one<ChainRecord>(
          "SELECT * FROM records WHERE entryId = ? AND action = 'erase' ORDER BY position DESC",
          save.id,
        );
      const removedUtc = new Date(record?.at ?? Date.now()).toISOString();
      return { formatVersion: 1, ...save, removedUtc, position: record?.position, hash: record?.hash };
    });
  await appendToLedger(archive.database, 'tombstones', paths.evidence.tombstones, lines);
  return lines.map(({ id }) => id);
}

function savedFiles({ archive }: RemovalDependencies, id: string): SavedFile[] {
  const row = findEntry(archive.database, id);
  return row ? filesOf(row) : [];
}

function readJournal({ paths: { evidence } }: RemovalDependencies): PendingRemoval[] {
  return readRecord<{ saves?: PendingRemoval[] }>(evidence.journal)?.saves ?? [];
}

function closeJournal({ paths: { evidence } }: RemovalDependencies, unfinished: PendingRemoval[]): void {
  if (unfinished.length > 0) writeRecord(evidence.journal, { formatVersion: 1, saves: unfinished });
  else rmSync(evidence.journal, { force: true });
}
