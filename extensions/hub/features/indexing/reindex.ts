import { stat } from 'node:fs/promises';
import type { ReindexReport } from '#core/protocol/methods/archive.ts';
import type { Space } from '#core/protocol/state.ts';
import { createQueue } from '../../base/async/queue.ts';
import { describeFile } from '../../base/fs/file-info.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { repairEntries } from '../../store/archive/backup/repair-entries.ts';
import { findEntry, insertEntry, reviseEntry, savesAfter } from '../../store/archive/entries.ts';
import { fileFingerprint, forgottenFingerprints } from '../../store/archive/forgotten-files.ts';
import { legalHoldTest } from '../../store/archive/held-entries.ts';
import { type EntryRow, filesOf } from '../../store/archive/rows.ts';
import { logEncounter } from '../../store/ledger/encounter-log.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import { createFileTracker, type FileStatus, spaceHolding } from './file-tracker.ts';
import { trackedPaths } from './tracked-paths.ts';
import { entriesFor, type UntrackedFile } from './untracked-files.ts';
import { filesUnder, ownFolders } from './walk.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
}

export interface Scope {
  spaces: Space[];
  /** Limits the scan to these files and folders. */
  only?: string[];
  /** Whether to record edits and deletions, which only the user may approve. Moves are always recorded. */
  acceptsChanges?: boolean;
}

const runs = createQueue();

/** Updates the archive to match the files in the spaces. An interrupted run can safely be repeated. */
export function reindex(
  dependencies: Dependencies,
  scope: Scope,
  context: CallContext,
): Promise<ReindexReport> {
  return runs.run(async () => {
    const { archive, paths, settings, spaces } = dependencies;
    const { database } = archive;
    const maxBytes = settings.values()['clipboard.maxBytes'];
    const report = { added: 0, moved: 0, edited: 0, deleted: 0, skipped: 0 };
    // Repair comes first, or a new chain record would certify a corrupted save.
    if (scope.acceptsChanges) {
      const repaired = await repairEntries(database, paths.archive, context.signal);
      if (repaired > 0) context.log.warn('archive.mended', { entries: repaired });
    }
    const tracked = trackedPaths(archive);
    let done = 0;
    const advance = (): void => {
      context.signal.throwIfAborted();
      if (++done % 100 === 0) context.progress({ done });
    };

    const untrackedFiles: UntrackedFile[] = [];
    for await (const untracked of findUntrackedFiles(dependencies, scope, tracked.has)) {
      advance();
      if (untracked) untrackedFiles.push(untracked);
      else report.skipped++;
    }
    if (untrackedFiles.length === 0 && !scope.acceptsChanges) return report;

    const tracker = createFileTracker(untrackedFiles, spaces, {
      readsContent: Boolean(scope.acceptsChanges),
      maxBytes,
    });
    for (const row of savesAfter(database, 0)) {
      advance();
      const statuses: FileStatus[] = [];
      for (const file of filesOf(row))
        statuses.push(await tracker.statusOf(file, () => tracked.isReused(file.path, row)));
      for (const change of await revise(dependencies, row, statuses, scope, context))
        if (change !== 'same') report[change]++;
    }

    const forgotten = forgottenFingerprints(database);
    const isForgotten = ({ file }: UntrackedFile): boolean =>
      forgotten.size > 0 && forgotten.has(fileFingerprint(file));
    for await (const entry of entriesFor(
      tracker.untrackedFiles().filter((untracked) => !isForgotten(untracked)),
      maxBytes,
    )) {
      advance();
      if (!entry) report.skipped++;
      if (!entry || entry.files?.some(({ path }) => tracked.has(path))) continue;
      database.transaction('quick', () => insertEntry(database, entry));
      report.added++;
    }
    database.sync();
    archive.changed.emit();
    context.log.info('archive.reindexed', report);
    await archive.backup.update();
    return report;
  });
}

/** Yields the files that no save lists, and undefined for each file that could not be read. */
async function* findUntrackedFiles(
  { archive, paths }: Dependencies,
  { spaces, only }: Scope,
  isTracked: (path: string) => boolean,
): AsyncGenerator<UntrackedFile | undefined> {
  const forgotten = forgottenFingerprints(archive.database);
  // A space nested in another is scanned separately.
  const elsewhere = new Set([...ownFolders(paths), ...spaces.map(({ root }) => root)]);
  const isForgottenFolder = (path: string): boolean =>
    forgotten.size > 0 && forgotten.has(fileFingerprint({ path }));
  const isSkipped = (path: string, isFolder: boolean): boolean =>
    (isFolder && (elsewhere.has(path) || isForgottenFolder(path))) || isTracked(path);

  for (const start of only?.filter((path) => !isTracked(path)) ?? new Set(spaces.map(({ root }) => root))) {
    const isFile = (await stat(start).catch(() => undefined))?.isFile();
    for await (const path of isFile ? [start] : filesUnder(start, isSkipped)) {
      const space = spaceHolding(spaces, path);
      if (!space) continue;
      yield await Promise.all([describeFile(path), stat(path)]).then(
        ([file, { mtimeMs }]) => ({ file, space, modifiedAt: mtimeMs }),
        () => undefined,
      );
    }
  }
}

/** Records the permitted changes to a save's files, and returns the outcome for each file. */
async function revise(
  { archive, paths }: Dependencies,
  seen: EntryRow,
  given: FileStatus[],
  { acceptsChanges }: Scope,
  context: CallContext,
): Promise<FileStatus['change'][]> {
  if (given.every(({ change }) => change === 'same')) return [];
  const { database } = archive;
  const row = findEntry(database, seen.id);
  if (row?.files !== seen.files) return [];
  const isHeld = legalHoldTest(paths, database)(row);
  const mayChange = acceptsChanges && !isHeld;
  const statuses = given.map(
    (status): FileStatus =>
      mayChange || !['edited', 'deleted'].includes(status.change) ? status : { change: 'skipped' },
  );
  const files = filesOf(row).flatMap((file, index) => {
    const status = statuses[index];
    if (status?.change === 'edited')
      return { ...file, ...status.file, savedSha256: file.savedSha256 ?? file.sha256 ?? '' };
    return status && 'file' in status ? status.file : status?.change === 'deleted' ? [] : file;
  });
  if (JSON.stringify(files) !== row.files) {
    // A held save keeps its space, or moving its file would end a legal hold on that space.
    const [movedTo] = statuses.flatMap((status) => ('space' in status && status.space) || []);
    const space = isHeld ? row.space : (movedTo ?? row.space);
    // The clip's original text is kept, and the edited files' text is indexed beside it.
    const edits = statuses.flatMap((status) => (status.change === 'edited' ? status.text : []));
    const reread = edits.length > 0 && { recognisedText: edits.filter(Boolean).join('\n\n') || null };
    const record = database.transaction('durable', () =>
      reviseEntry(database, row, { files, space, ...reread }),
    );
    await logEncounter({ archive, paths }, record, context);
  }
  return statuses.map(({ change }) => change);
}
