import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { replaceFile } from '../../base/fs/durable.ts';
import { type JsonObject, resolveLink } from '../../base/fs/json-file.ts';
import { withLock } from '../../base/fs/lock.ts';
import type { Paths } from '../../base/paths.ts';
import { attachment, type BackupFile } from '../../store/archive/backup/backup-file.ts';
import { generalFile, hotkeysFile, type SettingsFile, settingsLock } from '../../store/settings/files.ts';
import type { SettingsStore } from '../../store/settings/store.ts';

/**
 * The configuration files that a backup includes. None holds a secret, or turns on anything that deletes
 * files.
 */
export function backedUpConfigFiles(paths: Paths): string[] {
  const { policies, holds, tombstones } = paths.evidence;
  return [generalFile(paths).path, hotkeysFile(paths).path, policies, holds, tombstones];
}

/** Restores the configuration files that are missing or unchanged, and returns their names. */
export async function restoreConfigFiles(
  { paths, settings }: { paths: Paths; settings: SettingsStore },
  backup: BackupFile,
): Promise<string[]> {
  const general = generalFile(paths);
  const days = settings.values()['history.days'];
  const written: string[] = [];
  await withLock(settingsLock(paths), () => {
    for (const file of replaceableConfigFiles(paths)) {
      const bytes = laterCopyOf(paths, file) ?? attachment(backup, basename(file));
      if (!bytes || (existsSync(file) && readFileSync(file).equals(bytes))) continue;
      replaceFile(resolveLink(file), bytes);
      written.push(basename(file));
      if (file === general.path) dropShorterHistory(general, days);
    }
  });
  settings.reload();
  return written;
}

/**
 * A restored `history.days` that is shorter than the current one is dropped, because it would delete existing
 * history.
 */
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

/** The files that a restore may write: missing ones, and settings files that the user has never changed. */
function replaceableConfigFiles(paths: Paths): string[] {
  const untouched = [generalFile(paths), hotkeysFile(paths)].filter(isAsSeeded).map(({ path }) => path);
  return backedUpConfigFiles(paths).filter((path) => untouched.includes(path) || !existsSync(path));
}

/** The local `.bak` of the holds is preferred, because the backup's older list could lift a later hold. */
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

export function longTextName(identity: string): string {
  return `texts/${identity}`;
}
