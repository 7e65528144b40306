import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { SavedFile } from '#core/entries.ts';
import { endOfRetention, isWithinFolder } from '#core/retention/matching.ts';
import {
  type ChangedFile,
  type DueSave,
  type SaveCounts,
  type Verification,
  zeroSaveCounts,
} from '#core/retention/records.ts';
import type { Policy } from '#core/retention/rules.ts';
import type { FileState } from '#core/support/provenance.ts';
import { plural } from '#core/text/measures.ts';
import { readRecord } from '../../../base/fs/records.ts';
import type { Paths } from '../../../base/paths.ts';
import { type ChainRecord, verifyChain } from '../../../store/archive/chain.ts';
import { forgottenTest } from '../../../store/archive/forgotten-files.ts';
import { holdFinder, subjectOf } from '../../../store/archive/held-entries.ts';
import { knownHolds } from '../../../store/archive/hold-ledger.ts';
import type { Queries } from '../../../store/archive/queries.ts';
import { readArchive } from '../../../store/archive/read-only.ts';
import { type EntryRow, filesOf, presentFilesOf } from '../../../store/archive/rows.ts';
import { auditLedgers } from '../../../store/ledger/audit.ts';
import { filesUnder, ownFolders } from '../../indexing/walk.ts';
import type { JobContext } from '../worker/client.ts';
import { hasAcceptedEdit, inspectSavedFile } from './file-state.ts';

export interface ScanRequest {
  policies: Policy[];
  /** Whether to check the hash chain and every file, and not only the saves that are due for removal. */
  thorough: boolean;
  /** Folders in which every file must belong to a save. */
  strictRoots?: string[];
  /** The folders of the spaces that are offline. */
  offlineRoots?: string[];
}

export interface ScanResult {
  chain: { records: number; head: string; differences: string[] };
  fileDifferences: string[];
  changedFiles: ChangedFile[];
  /** The counts for each space, by its name. */
  tallies: [space: string, tally: SaveCounts][];
  heldHistoryEntries: number;
  due: DueSave[];
}

const pageSize = 500;
const maxChangedFiles = 1000;
const faults: Partial<Record<FileState | 'added', string>> = {
  added: 'was added',
  changed: 'was changed',
  missing: 'is missing',
  unreadable: 'cannot be read',
};

/** Compares the archive with the disk and with the rules. It changes nothing. */
export async function scan(
  { policies, thorough, strictRoots = [], offlineRoots = [] }: ScanRequest,
  { paths, key, progress }: JobContext,
): Promise<ScanResult> {
  const database = readArchive(paths, key);
  const { written, differences: ledgerDifferences } = await auditLedgers(paths, database);
  const { records, differences } = thorough ? await verifyChain(database) : { records: 0, differences: [] };
  const result: ScanResult = {
    chain: {
      records,
      head: hashAt(database, records),
      differences: [...differences, ...ledgerDifferences, ...compareWithVerification(paths, database)],
    },
    fileDifferences: [],
    changedFiles: [],
    tallies: [],
    heldHistoryEntries: 0,
    due: [],
  };
  const tallies = new Map<string, SaveCounts>();
  const removable = new Set<string>();
  const retained = new Set<string>();
  const movedTo = new Set<string>();
  const total = database.one<{ last: number }>('SELECT max(seq) AS last FROM entries')?.last;
  const now = Date.now();
  const findHolds = holdFinder(paths, database);
  const known = knownHolds(paths, database);
  if (known.problem) result.chain.differences.push(known.problem);
  const hasHolds = known.holds.some(({ releasedUtc }) => !releasedUtc);

  const revised = new Set(
    database
      .all<ChainRecord>("SELECT entryId FROM records WHERE action = 'revise'")
      .map(({ entryId }) => entryId),
  );
  const offlineFiles = new Map<string, number>();

  function listChange(change: ChangedFile): void {
    if (result.changedFiles.length < maxChangedFiles) result.changedFiles.push(change);
  }

  function countAcceptedChanges({ id }: EntryRow, files: SavedFile[], tally: SaveCounts): void {
    const edited = files.filter((file) => hasAcceptedEdit(file, written.has(id)));
    const deleted = Math.max(0, (written.get(id) || Number(revised.has(id))) - files.length);
    for (const { path } of edited) listChange({ id, path, change: 'edited', accepted: true });
    if (deleted > 0) listChange({ id, change: 'missing', accepted: true });
    tally.changesAccepted += edited.length + deleted;
  }

  async function checkFiles(row: EntryRow, files: SavedFile[], tally: SaveCounts): Promise<FileState[]> {
    const states: FileState[] = [];
    // The hub may have erased or revised the save while its files were being read.
    const isCurrent = (): boolean =>
      database.one<EntryRow>('SELECT files FROM entries WHERE id = ?', row.id)?.files === row.files;
    for (const file of files) {
      const offline = offlineRoots.find((root) => isWithinFolder(file.path, root));
      if (offline) offlineFiles.set(offline, (offlineFiles.get(offline) ?? 0) + 1);
      const { state, inside } = offline ? { state: 'online-only' as const } : await inspectSavedFile(file);
      states.push(state);
      tally[state === 'online-only' || state === 'unhashed' ? 'filesNotChecked' : 'filesChecked']++;
      if (!faults[state] || !isCurrent()) continue;
      tally[state === 'changed' ? 'filesChanged' : 'filesMissing']++;
      const change = state === 'missing' || state === 'unreadable' ? state : 'edited';
      listChange({ id: row.id, path: file.path, change, accepted: false });
      for (const [name, fault] of inside ?? [['', state] as const])
        result.fileDifferences.push(`${join(file.path, name)} ${faults[fault]} (save ${row.id}).`);
    }
    return states;
  }

  async function scanEntry(row: EntryRow): Promise<void> {
    const { holds, problem } = findHolds(row);
    const isHeld = holds.length > 0;
    if (row.kind !== 'saved') {
      result.heldHistoryEntries += Number(isHeld);
      return;
    }
    const tally = tallies.get(row.space ?? '') ?? zeroSaveCounts();
    tallies.set(row.space ?? '', tally);
    const files = filesOf(row);
    const end = endOfRetention(policies, subjectOf(row));
    const isDue = end !== undefined && end.dueAt <= now;
    tally[isHeld ? 'legalHoldMatches' : isDue ? 'outsideRetention' : 'insideRetention']++;
    const states = thorough || (isDue && !isHeld) ? await checkFiles(row, files, tally) : [];
    countAcceptedChanges(row, files, tally);
    const isOwn = written.has(row.id) && !files.some(({ foreign }) => foreign);
    const kept =
      isHeld || problem
        ? 'held'
        : !isOwn
          ? 'foreign'
          : (reasonToKeep(files, states) ?? (row.disk ? 'missing' : undefined));
    for (const { path } of files) (isDue && !kept ? removable : retained).add(path);
    for (const { path } of row.disk ? presentFilesOf(row) : [])
      if (!files.some((file) => file.path === path)) movedTo.add(path);
    if (!isDue) return;
    const bytes = files.reduce((sum, file) => sum + (file.bytes ?? 0), 0);
    result.due.push({
      id: row.id,
      title: row.title,
      savedUtc: new Date(row.at).toISOString(),
      policyId: end.policy.id,
      files: files.map(({ path }) => path),
      bytes,
      kept,
    });
  }

  for (let after = 0; ; await yieldToEventLoop()) {
    const page = database.all<EntryRow>(
      "SELECT * FROM entries WHERE seq > ? AND (salt IS NOT NULL OR (kind != 'saved' AND ?)) ORDER BY seq LIMIT ?",
      after,
      Number(hasHolds),
      pageSize,
    );
    if (page.length === 0) break;
    for (const row of page) {
      try {
        await scanEntry(row);
      } catch (error) {
        // An entry that was tampered with may fail to parse. It is skipped here, since the chain check reports it.
        if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
      }
    }
    after = page.at(-1)?.seq ?? after;
    progress({ done: after, total });
  }
  for (const [root, count] of offlineFiles)
    result.fileDifferences.push(`${root} is offline, so ${plural(count, 'file')} could not be checked.`);
  for (const due of result.due)
    if (!due.kept && due.files.some((path) => retained.has(path) || movedTo.has(path))) due.kept = 'shared';
  // Skip the same files that reindex skips, or the user would have no way to clear the difference.
  const elsewhere = new Set([...ownFolders(paths), ...strictRoots]);
  const isForgotten = forgottenTest(database);
  const isAccountedFor = (path: string, isFolder: boolean): boolean =>
    removable.has(path) || retained.has(path) || (isFolder && (elsewhere.has(path) || isForgotten({ path })));
  for (const root of strictRoots)
    for await (const path of filesUnder(root, isAccountedFor))
      if (!isForgotten({ path, bytes: lstatSync(path, { throwIfNoEntry: false })?.size }))
        result.fileDifferences.push(`${path} was added: no save lists it.`);
  database.close();
  return { ...result, tallies: [...tallies] };
}

function reasonToKeep(files: SavedFile[], states: FileState[]): DueSave['kept'] {
  if (files.some(({ sha256 }) => !sha256)) return 'folder';
  if (states.includes('missing') || states.includes('online-only')) return 'missing';
  return states.every((state) => state === 'unchanged') ? undefined : 'changed';
}

/**
 * Compares the chain with the head hash in the last verification. This catches changes to records that have
 * no line in the encounter log.
 */
function compareWithVerification(paths: Paths, database: Queries): string[] {
  const { chain, generatedUtc = '' } = readRecord<Partial<Verification>>(paths.evidence.verification) ?? {};
  if (!chain?.records || Date.parse(generatedUtc) < (database.note('chainStartedAt') ?? 0)) return [];
  return hashAt(database, Number(chain.records)) === chain.head
    ? []
    : [`Record ${chain.records} is not the one that retention-verification.json holds.`];
}

function hashAt(database: Queries, position: number): string {
  return database.one<ChainRecord>('SELECT hash FROM records WHERE position = ?', position)?.hash ?? '';
}
