// A database is converted by copying it, and giving the copy its name. So at any moment it is whole, in one form or
// the other, and its first bytes say which.
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasCode } from '#core/errors.ts';
import { keyFor } from '../../base/encryption/database-key.ts';
import type { Key, Keys } from '../../base/encryption/key.ts';
import { renameWithRetrySync, syncFolderSync } from '../../base/fs/durable.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { type CopyRequest, copyDatabase } from './copy-database.ts';
import { runJob } from './worker-client.ts';

export interface Conversion {
  keys: Keys;
  signal: AbortSignal;
  /** Receives the size of the copy so far. */
  onCopied(bytes: number): void;
}

const draftPrefix = '.converting-';
const pollMs = 100;
const backgroundAttempts = 3;

/** The hub goes on working meanwhile, so a copy counts only if the archive has not changed since it began. */
export function convertArchive(archive: Archive, path: string, conversion: Conversion): Promise<void> {
  const { database } = archive;
  const { write: key } = conversion.keys;
  return archive.betweenScrubs(async () => {
    for (let attempt = 1; database.key() !== key; attempt++) {
      await withDraft(path, key, async (draft) => {
        database.rewriteIfDeleted();
        const [revision, request] = [database.revision(), { source: { path, key: database.key() }, draft }];
        // An archive that never rests is copied here, which holds up the hub and so every write.
        if (attempt > backgroundAttempts) copyDatabase(request);
        else await copyInBackground(request, conversion);
        if (database.revision() === revision) database.whileClosed(() => replace(path, draft.path));
      }).catch((error: unknown) => {
        if (!hasCode(error, 'damaged')) throw error;
        // The rebuilt archive has the new key.
        database.replace();
      });
    }
  });
}

export function convertAutomaticBackup({ backup }: Archive, conversion: Conversion): Promise<void> {
  return backup.whileUpToDate((path) =>
    convertClosed(path, conversion).catch((error: unknown) => {
      if (!hasCode(error, 'damaged')) throw error;
      backup.discard();
    }),
  );
}

/** Converts a database that nothing writes to. It keeps its date, by which backups are chosen and expire. */
export async function convertClosed(
  path: string,
  conversion: Conversion,
  finish?: (draft: string) => void,
): Promise<void> {
  const { keys } = conversion;
  if (!existsSync(path)) return;
  const source = { path, key: keyFor(path, keys) };
  if (source.key === keys.write) return;
  const { atime, mtime } = statSync(path);
  await withDraft(path, keys.write, async (draft) => {
    await copyInBackground({ source, draft }, conversion);
    finish?.(draft.path);
    utimesSync(draft.path, atime, mtime);
    if (existsSync(path)) replace(path, draft.path);
  });
}

/** Deletes the copies that a kill left, which may be legible. */
export function removeDatabaseDrafts(folder: string): void {
  for (const name of existsSync(folder) ? readdirSync(folder) : [])
    if (name.startsWith(draftPrefix)) rmSync(join(folder, name), { force: true });
}

async function withDraft(
  path: string,
  key: Key | undefined,
  task: (draft: CopyRequest['draft']) => Promise<void>,
): Promise<void> {
  // The name is new each time, because the worker of a killed hub lives on for a moment.
  const draft = join(dirname(path), `${draftPrefix}${randomUUID()}`);
  await task({ path: draft, key }).finally(() => removeDatabaseDrafts(dirname(path)));
}

async function copyInBackground(request: CopyRequest, { signal, onCopied }: Conversion): Promise<void> {
  const poll = (): void => onCopied(statSync(request.draft.path, { throwIfNoEntry: false })?.size ?? 0);
  const timer = setInterval(poll, pollMs);
  await runJob('copyDatabase', request, signal).finally(() => clearInterval(timer));
}

function replace(path: string, draft: string): void {
  for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
  renameWithRetrySync(draft, path);
  // After a power cut, the new file's log must not meet the old file.
  syncFolderSync(dirname(path));
}
