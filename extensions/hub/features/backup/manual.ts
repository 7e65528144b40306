import { existsSync, readFileSync } from 'node:fs';
import { readdir, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { HubError, hasCode } from '#core/errors.ts';
import type { Result } from '#core/protocol/methods.ts';
import { freeNames } from '#core/saving/names.ts';
import { localTimestamp } from '#core/text/time.ts';
import { keyFor } from '../../base/encryption/database-key.ts';
import { draftName, publish } from '../../base/fs/drafts.ts';
import { syncFolder } from '../../base/fs/durable.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import { makePrivateFolder } from '../../base/paths.ts';
import { requireAbsolute } from '../../base/typed-path.ts';
import type { Archive } from '../../store/archive/archive.ts';
import {
  type BackupFile,
  backupExtension,
  defaultBackupFolder,
  entryPages,
  openBackupFile,
} from '../../store/archive/backup/backup-file.ts';
import { appendKeyRecord } from '../encryption/backup-keys.ts';
import type { KeyRecord } from '../encryption/key-file.ts';
import { checkBackup } from './check.ts';
import { backedUpConfigFiles, longTextName, pictureName } from './config-files.ts';

interface Dependencies {
  paths: Paths;
  archive: Archive;
}

/** Writes a backup file: a validated copy of the automatic backup, with the pictures, long texts and settings added. */
export async function writeBackup(
  dependencies: Dependencies,
  given: string | undefined,
  record: KeyRecord | undefined,
  context: CallContext,
): Promise<Result<'archive.backup'>> {
  const { archive, paths } = dependencies;
  const folder = given ?? defaultBackupFolder(paths);
  requireAbsolute(folder);
  makePrivateFolder(folder);
  const draft = join(folder, draftName());
  const attempt = async (): Promise<number> => {
    await archive.backup.copyTo(draft);
    const key = keyFor(draft, archive.database.keys);
    if (key !== archive.database.keys.write)
      throw new HubError('busy', 'Switching encryption has not finished. Finish it, then back up.');
    const entries = await complete(dependencies, openBackupFile(draft, { key }), context);
    if (key && record) appendKeyRecord(draft, record);
    return entries;
  };
  return archive.journal.track(async (trackPath) => {
    trackPath(draft);
    try {
      const entries = await attempt().catch((error: unknown) => {
        if (!hasCode(error, 'damaged')) throw error;
        archive.backup.discard();
        return attempt();
      });
      const name = { stem: `SmrtHub ${localTimestamp(Date.now())}`, extension: backupExtension };
      const path = await publish(draft, folder, freeNames(name, await readdir(folder)));
      await syncFolder(folder);
      context.log.info('archive.backed-up', { entries });
      return { path, entries, bytes: (await stat(path)).size };
    } finally {
      await rm(draft, { force: true });
    }
  });
}

/** Validates the draft and adds the pictures, long texts and settings to it. Returns the number of entries. */
async function complete(
  { archive, paths }: Dependencies,
  backup: BackupFile,
  context: CallContext,
): Promise<number> {
  const attach = (name: string, bytes: Uint8Array): number =>
    backup.run('REPLACE INTO files VALUES (?, ?)', name, bytes);
  let entries = 0;
  try {
    await checkBackup(backup, context.signal);
    // The draft is discarded after a crash, so it needs no rollback journal on disk. The single commit syncs
    // it.
    backup.one('PRAGMA journal_mode = MEMORY');
    backup.run('BEGIN');
    for await (const page of entryPages(backup, context.signal)) {
      for (const entry of page) {
        const picture = entry.kind === 'history' ? archive.pictures.read(entry) : undefined;
        if (picture) attach(pictureName(entry.identity), picture.bytes);
        const longText = entry.longBytes !== null && readLongText(archive, entry.identity);
        if (longText) attach(longTextName(entry.identity), longText);
      }
      entries += page.length;
      context.progress({ done: entries });
    }
    for (const path of backedUpConfigFiles(paths).filter(existsSync))
      attach(basename(path), readFileSync(path));
    backup.setNote('backupId', '');
    backup.run('COMMIT');
    return entries;
  } finally {
    backup.close();
  }
}

/** A damaged file is left out like a missing one, and its entry then says that the rest is lost. */
function readLongText({ database }: Archive, identity: string): Buffer | undefined {
  try {
    return database.longTexts.files.read(identity);
  } catch (error) {
    if (hasCode(error, 'damaged')) return undefined;
    throw error;
  }
}
