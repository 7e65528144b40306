import { lstat } from 'node:fs/promises';
import type { SavedFile } from '#core/entries.ts';
import type { ReindexReport } from '#core/protocol/methods/archive.ts';
import { describeFile } from '../../base/fs/file-info.ts';
import { changesIn, contentsOf } from '../../base/fs/folder-contents.ts';
import { isPlaceholder } from '../../base/fs/placeholders.ts';
import type { CallContext } from '../../base/handlers.ts';
import { repairEntries } from '../../store/archive/backup/repair-entries.ts';
import { diskFilesOf } from '../../store/archive/disk-files.ts';
import { findEntry, recordFound, reviseEntry } from '../../store/archive/entries.ts';
import { legalHoldTest } from '../../store/archive/held-entries.ts';
import {
  diskViewOf,
  type EntryRow,
  filesOf,
  isEdited,
  isFound,
  presentFilesOf,
} from '../../store/archive/rows.ts';
import { logEncounter } from '../../store/ledger/encounter-log.ts';
import type { FollowContext } from './context.ts';
import type { Follower } from './follower.ts';
import { savedFolderAround } from './found-files.ts';

export interface ReindexOptions {
  /** Whether to record edits and deletions, which only the user may approve. Moves and new files always are. */
  acceptsChanges: boolean;
}

type Change =
  { kind: 'same' | 'moved' | 'edited' | 'skipped'; file: SavedFile } | { kind: 'deleted'; file?: undefined };

/** Makes the hash chain's records match the files in the spaces. An interrupted run can safely be repeated. */
export async function reindex(
  context: FollowContext,
  follower: Follower,
  { acceptsChanges }: ReindexOptions,
  call: CallContext,
): Promise<ReindexReport> {
  const { archive, paths } = context;
  const { database } = archive;
  // Repair comes first, or a new chain record would certify a corrupted save.
  if (acceptsChanges) {
    const repaired = await repairEntries(database, paths.archive, call.signal);
    if (repaired > 0) call.log.warn('archive.mended', { entries: repaired });
  }
  const { unreadable } = await follower.catchUp(acceptsChanges ? 'everything' : 'absences');
  const report = { added: 0, moved: 0, edited: 0, deleted: 0, skipped: unreadable };

  /** Returns the paths to look at again, since recording forgets what was seen of them. */
  async function record(seen: EntryRow): Promise<string[]> {
    if (isFound(seen)) {
      if (seen.disk || savedFolderAround(context, filesOf(seen)[0]?.path ?? '')) return [];
      if (diskFilesOf(database, seen.id).some(({ sha256, state }) => !sha256 || state !== 'present'))
        report.skipped++;
      else {
        database.transaction('quick', () => recordFound(database, seen));
        report.added++;
      }
      return [];
    }
    const found = await changesOf(context, seen, acceptsChanges);
    const row = findEntry(database, seen.id);
    if (found.every(({ kind }) => kind === 'same') || row?.files !== seen.files) return [];
    const isHeld = legalHoldTest(paths, database)(row);
    const changes = filesOf(row).map((file, part): Change => {
      const change = found[part] ?? { kind: 'same', file };
      const needsApproval = change.kind === 'edited' || change.kind === 'deleted';
      return needsApproval && (isHeld || !acceptsChanges) ? { kind: 'skipped', file } : change;
    });
    for (const { kind } of changes) if (kind !== 'same') report[kind]++;
    const files = changes.flatMap(({ file }) => file ?? []);
    if (JSON.stringify(files) === row.files) return [];
    // A held save keeps its space, or moving its file would end a legal hold on that space.
    const space = isHeld ? row.space : diskViewOf(row).space;
    const revision = database.transaction('durable', () => reviseEntry(database, row, { files, space }));
    await logEncounter(context, revision, call);
    return [...files, ...presentFilesOf(row)].map(({ path }) => path);
  }

  await follower.exclusively(async () => {
    const revisit = new Set<string>();
    const saves = database.all<{ seq: number }>("SELECT seq FROM entries WHERE kind = 'saved' ORDER BY seq");
    for (const [done, { seq }] of saves.entries()) {
      await context.pace();
      call.signal.throwIfAborted();
      if (done % 100 === 99) call.progress({ done, total: saves.length });
      const row = database.one<EntryRow>("SELECT * FROM entries WHERE seq = ? AND kind = 'saved'", seq);
      for (const path of row ? await record(row) : []) revisit.add(path);
    }
    return [...revisit];
  });
  database.sync();
  archive.changed.emit();
  call.log.info('archive.reindexed', report);
  await archive.backup.update();
  return report;
}

async function changesOf(
  { archive }: FollowContext,
  row: EntryRow,
  readsContent: boolean,
): Promise<Change[]> {
  const onDisk = diskFilesOf(archive.database, row.id);
  const changes: Change[] = [];
  for (const [part, file] of filesOf(row).entries()) {
    const { state = 'away', path = file.path, bytes, sha256 } = onDisk[part] ?? {};
    if (state !== 'present') {
      changes.push(state === 'lost' ? { kind: 'deleted' } : { kind: 'skipped', file });
      continue;
    }
    try {
      const edit = await editOf(
        file,
        { path, bytes: bytes ?? undefined, sha256: sha256 ?? undefined },
        readsContent,
      );
      const savedSha256 = file.savedSha256 ?? file.sha256 ?? '';
      if (edit) changes.push({ kind: 'edited', file: { ...file, ...edit, foreign: true, savedSha256 } });
      else changes.push({ kind: path === file.path ? 'same' : 'moved', file: { ...file, path } });
    } catch {
      changes.push({ kind: 'skipped', file });
    }
  }
  return changes;
}

/** What to record of an edited file or folder. It throws if that cannot be read. */
async function editOf(
  recorded: SavedFile,
  now: SavedFile,
  readsContent: boolean,
): Promise<SavedFile | undefined> {
  const { path } = now;
  if (recorded.contents) {
    const isChanged = readsContent && (await changesIn(path, recorded.contents)).length > 0;
    return isChanged ? { path, contents: await contentsOf(path) } : undefined;
  }
  if (!isEdited(recorded, now)) return undefined;
  if (now.sha256) return now;
  if (isPlaceholder(path, await lstat(path))) throw new Error('The file is only in the cloud.');
  return describeFile(path);
}
