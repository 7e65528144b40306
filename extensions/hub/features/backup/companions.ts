import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { replaceFile } from '../../base/fs/durable.ts';
import { type JsonObject, throughLink } from '../../base/fs/json-file.ts';
import { withLock } from '../../base/fs/lock.ts';
import type { Paths } from '../../base/paths.ts';
import { attachment, type BackupFile } from '../../store/archive/backup/backup-file.ts';
import { generalFile, hotkeysFile, type SettingsFile, settingsLock } from '../../store/settings/files.ts';
import type { SettingsStore } from '../../store/settings/store.ts';

/** The files that go into a backup beside the archive. None holds a secret, or turns on anything that deletes files. */
export function companionFiles(paths: Paths): string[] {
  const { policies, holds, tombstones } = paths.evidence;
  return [generalFile(paths).path, hotkeysFile(paths).path, policies, holds, tombstones];
}

/** Returns the names of those that it wrote. */
export async function restoreCompanions(
  { paths, settings }: { paths: Paths; settings: SettingsStore },
  backup: BackupFile,
): Promise<string[]> {
  const general = generalFile(paths);
  const days = settings.values()['history.days'];
  const written: string[] = [];
  await withLock(settingsLock(paths), () => {
    for (const file of vacantCompanions(paths)) {
      const bytes = laterCopyOf(paths, file) ?? attachment(backup, basename(file));
      if (!bytes || (existsSync(file) && readFileSync(file).equals(bytes))) continue;
      replaceFile(throughLink(file), bytes);
      written.push(basename(file));
      if (file === general.path) dropShorterHistory(general, days);
    }
  });
  settings.reload();
  return written;
}

/** It would delete history that is here already. */
function dropShorterHistory(file: SettingsFile, days: number): void {
  const { 'history.days': restored, ...others } = readIfValid(file) ?? {};
  if (Number(restored) < days) file.write(others);
}

function readIfValid(file: SettingsFile): JsonObject | undefined {
  try {
    return file.read();
  } catch {
    return undefined;
  }
}

/** Those that a restore may write: the missing ones, and settings that are as the first start left them. */
function vacantCompanions(paths: Paths): string[] {
  const untouched = [generalFile(paths), hotkeysFile(paths)].filter(isAsSeeded).map(({ path }) => path);
  return companionFiles(paths).filter((path) => untouched.includes(path) || !existsSync(path));
}

/** The copy beside the holds has all of them, while a backup's list might lift a later one. */
function laterCopyOf(paths: Paths, file: string): Uint8Array | undefined {
  return file === paths.evidence.holds && existsSync(`${file}.bak`) ? readFileSync(`${file}.bak`) : undefined;
}

/** A file that was changed and changed back has a `.bak`. */
function isAsSeeded(file: SettingsFile): boolean {
  return !existsSync(`${file.path}.bak`) && isDeepStrictEqual(readIfValid(file), file.seed);
}

export function pictureName(identity: string): string {
  return `pictures/${identity}`;
}

export function usualBackupFolder(paths: Paths): string {
  return join(paths.spaces, 'SmrtHub Backups');
}

export const backupExtension = '.smrthub-backup';
