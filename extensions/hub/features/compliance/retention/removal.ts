import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { lstat, rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { cancelled, hasCode } from '#core/errors.ts';
import type { Removal } from '#core/protocol/methods/evidence.ts';
import type { Due, Tombstone } from '#core/retention/records.ts';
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
import { findEntry } from '../../../store/archive/entries.ts';
import { legalHoldTest } from '../../../store/archive/held-entries.ts';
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

// A batch goes in four steps: the journal names it, its files go to the trash, its entries are erased, and its
// tombstones are written. After a crash, a save in the journal that has lost a file is finished, and the rest stay.

type Intent = Omit<Tombstone, 'formatVersion' | 'removedUtc' | 'position' | 'hash'>;

const batchSize = 25;
// A trash that keeps not answering would hold up verification for hours.
const maxTimeouts = 3;

/** `consent` is the hash of the policies that made the saves due. The run ends when that is withdrawn. */
export async function removeSaves(
  dependencies: RemovalDependencies,
  due: Due[],
  consent: string,
  context: CallContext,
): Promise<Removal> {
  const { archive, paths } = dependencies;
  const doomed = due.filter(({ kept }) => !kept);
  const result: Removal = { removed: [], kept: due.length - doomed.length, failures: [] };
  let timeouts = 0;
  const mayGoOn = (): boolean =>
    timeouts < maxTimeouts &&
    !context.signal.aborted &&
    readEnforcement(paths).enforced === consent &&
    policyHash(readPolicies(paths)) === consent;
  const unfinished = readJournal(dependencies);

  for (let start = 0; start < doomed.length && mayGoOn(); start += batchSize) {
    const batch = doomed.slice(start, start + batchSize).map(({ id, policyId, savedUtc }): Intent => {
      const files = savedFiles(dependencies, id).map(({ bytes, sha256 }) => ({ bytes, sha256 }));
      return { id, policyId, savedUtc, files };
    });
    writeRecord(paths.evidence.journal, { formatVersion: 1, saves: [...unfinished, ...batch] });
    const trashed: Intent[] = [];
    for (const intent of batch) {
      if (!mayGoOn()) break;
      const files = savedFiles(dependencies, intent.id);
      try {
        if (await trashSave(dependencies, intent.id, files)) trashed.push(intent);
        else result.kept++;
      } catch (error) {
        context.log.warn('removal.failed', { id: intent.id, ...errorFields(error) });
        if (hasCode(error, 'timed_out')) timeouts++;
        result.failures.push({ id: intent.id, message: toHubError(error).message });
        if (files.some(({ path }) => !existsSync(path))) unfinished.push(intent);
      }
    }
    await bury(dependencies, trashed, context);
    result.removed.push(...trashed.map(({ id }) => id));
    context.progress({ done: start + batch.length, total: doomed.length });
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
  const buried = new Set<string>();
  for await (const { id } of recordsIn<Tombstone>(dependencies.paths.evidence.tombstones)) buried.add(id);
  const [trashed, unfinished]: [Intent[], Intent[]] = [[], []];
  for (const intent of readJournal(dependencies)) {
    const row = findEntry(dependencies.archive.database, intent.id);
    if (!row) {
      if (!buried.has(intent.id)) trashed.push(intent);
      continue;
    }
    const files = filesOf(row);
    const left = files.filter(({ path }) => existsSync(path));
    if (left.length === intent.files.length) continue;
    // A disk that is not mounted makes every file look gone.
    const isMounted = dependencies.spaces
      .list()
      .every((space) => space.name !== row.space || dependencies.spaces.isReachable(space));
    const isDone = isMounted && (await trashSave(dependencies, intent.id, left).catch(() => false));
    (isDone ? trashed : unfinished).push(intent);
  }
  await bury(dependencies, trashed, { log, correlationId: randomUUID() });
  await dependencies.archive.scrub();
  closeJournal(dependencies, unfinished);
  log.info('removal.resumed', { finished: trashed.length, unfinished: unfinished.length });
}

/** False, with nothing moved, when the save has gone, changed or been put on hold since it was found due. */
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
  if (!row || legalHoldTest(paths)(row)) return false;
  for (const { path } of files) await moveToTrash(path, logger('retention-verifier'));
  const roots = spaces.list().map(({ root }) => root);
  for (const folder of new Set(filesOf(row).map(({ path }) => dirname(path)))) {
    if (existsSync(folder)) await syncFolder(folder);
    // A page has a folder of its own, which goes only if it is empty.
    if (filesOf(row).length > 1 && roots.some((root) => dirname(folder).startsWith(root)))
      await rmdir(folder).catch(() => {});
  }
  return true;
}

async function bury(
  { archive, paths }: RemovalDependencies,
  intents: Intent[],
  context: Pick<CallContext, 'correlationId' | 'log'>,
): Promise<void> {
  if (intents.length === 0) return;
  // A rebuild that is under way would bring them back.
  await archive.backup.historyRestored();
  const erased = archive.erase(intents.flatMap(({ id }) => findEntry(archive.database, id) ?? []));
  for (const record of erased)
    await logEncounter({ archive, paths }, record, context, { reason: 'retention' });
  const lines = intents.map((intent): Tombstone => {
    const record =
      erased.find(({ entryId }) => entryId === intent.id) ??
      archive.database.one<ChainRecord>(
        "SELECT * FROM records WHERE entryId = ? AND action = 'erase' ORDER BY position DESC",
        intent.id,
      );
    const removedUtc = new Date(record?.at ?? Date.now()).toISOString();
    return { formatVersion: 1, ...intent, removedUtc, position: record?.position, hash: record?.hash };
  });
  await appendToLedger(archive.database, 'tombstones', paths.evidence.tombstones, lines);
}

function savedFiles({ archive }: RemovalDependencies, id: string): SavedFile[] {
  const row = findEntry(archive.database, id);
  return row ? filesOf(row) : [];
}

function readJournal({ paths: { evidence } }: RemovalDependencies): Intent[] {
  return readRecord<{ saves?: Intent[] }>(evidence.journal)?.saves ?? [];
}

function closeJournal({ paths: { evidence } }: RemovalDependencies, unfinished: Intent[]): void {
  if (unfinished.length > 0) writeRecord(evidence.journal, { formatVersion: 1, saves: unfinished });
  else rmSync(evidence.journal, { force: true });
}
