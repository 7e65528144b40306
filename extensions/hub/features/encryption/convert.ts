// Everything that holds copied content, and how each is brought into line with the keys.
import { existsSync, readdirSync, statfsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HubError, hasCode } from '#core/errors.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import { formatBytes } from '#core/text/measures.ts';
import { type ContentFolder, contentFolder } from '../../base/encryption/content-folder.ts';
import { keyIdIn } from '../../base/encryption/database-key.ts';
import { toHubError } from '../../base/failure.ts';
import { clearTemporaryFiles } from '../../base/fs/temporary.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import {
  automaticBackupPath,
  backupExtension,
  defaultBackupFolder,
} from '../../store/archive/backup/backup-file.ts';
import {
  damagedCopies,
  databasePath,
  migrationBackups,
  removeDraft,
} from '../../store/archive/database-file.ts';
import { sessionFiles } from '../chat/sessions.ts';
import { appendKeyRecord } from './backup-keys.ts';
import {
  type Conversion,
  convertArchive,
  convertAutomaticBackup,
  convertClosed,
  removeDatabaseDrafts,
} from './convert-databases.ts';
import type { KeyRecord } from './key-file.ts';

interface Stores {
  paths: Paths;
  archive: Archive;
}

interface Step {
  path: string;
  bytes: number;
  /** If an optional step fails, the user is told and the switch goes on. */
  isOptional: boolean;
  run(conversion: Conversion, record: KeyRecord): Promise<void>;
}

/** An encrypted page holds a little less. */
const growth = 0.03;
const spareBytes = 1 << 20;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

function stepsFor({ paths, archive }: Stores, encrypts: boolean): Step[] {
  const [live, automatic] = [databasePath(paths.archive), automaticBackupPath(paths.archive)];
  const isDue = (path: string): boolean => needsConverting(path, encrypts);
  const database = (path: string, isOptional: boolean, run: Step['run']): Step => ({
    path,
    bytes: sizeOf(path) + sizeOf(`${path}-wal`),
    isOptional,
    run,
  });
  const closed = (path: string, finish?: typeof appendKeyRecord): Step =>
    database(path, true, async (conversion, record) => {
      if (existsSync(path) && keyIdIn(path) === undefined)
        throw new HubError('damaged', 'A database is damaged.');
      await convertClosed(path, conversion, (draft) => finish?.(draft, record));
    });
  return [
    ...(Boolean(archive.database.key()) === encrypts
      ? []
      : [database(live, false, (conversion) => convertArchive(archive, live, conversion))]),
    ...(isDue(automatic)
      ? [database(automatic, false, (conversion) => convertAutomaticBackup(archive, conversion))]
      : []),
    ...foldersOf({ paths, archive }).flatMap((files) =>
      files.unconverted(encrypts).map((name) => ({
        path: files.pathOf(name),
        bytes: files.sizeOf(name) ?? 0,
        isOptional: !encrypts,
        run: () => files.convert(name),
      })),
    ),
    ...migrationBackups(paths.archive)
      .filter(isDue)
      .map((path) => closed(path)),
    ...manualBackups(paths)
      .filter(isDue)
      .map((path) => closed(path, encrypts ? appendKeyRecord : undefined)),
  ];
}

/** SQLite cannot copy a damaged archive, so one that was set aside is encrypted like any file. */
function foldersOf({ paths, archive }: Stores): ContentFolder[] {
  const { keys } = archive.database;
  return [
    ...archive.contentFolders,
    sessionFiles(paths, keys),
    ...setAsideArchives(paths)
      .filter((path) => !keyIdIn(path))
      .map((path) => contentFolder(dirname(path), keys)),
  ];
}

function setAsideArchives({ archive }: Paths): string[] {
  return damagedCopies(archive)
    .filter((name) => statSync(join(archive, name)).isDirectory())
    .map((name) => databasePath(join(archive, name)));
}

function manualBackups(paths: Paths): string[] {
  const folder = defaultBackupFolder(paths);
  return (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
    .filter((entry) => entry.isFile() && entry.name.endsWith(backupExtension))
    .map(({ name }) => join(folder, name));
}

/** A file that cannot be read gets its step too, which then reports it. */
function needsConverting(path: string, encrypts: boolean): boolean {
  try {
    return Boolean(keyIdIn(path)) !== encrypts;
  } catch {
    return true;
  }
}

/** One file is converted at a time, so each disk needs room for its largest, and for the growth of all. */
export function checkFreeSpace(stores: Stores, encrypts: boolean): void {
  const disks = Map.groupBy(stepsFor(stores, encrypts), ({ path }) => statSync(nearestFolder(path)).dev);
  for (const steps of disks.values()) {
    const total = steps.reduce((sum, { bytes }) => sum + bytes, 0);
    const largest = steps.reduce((most, step) => (step.bytes > most.bytes ? step : most));
    const needed = Math.ceil(largest.bytes + total * growth + spareBytes);
    const { bavail, bsize } = statfsSync(nearestFolder(largest.path));
    if (bavail * bsize < needed)
      throw new HubError(
        'disk_full',
        `Turning encryption ${encrypts ? 'on' : 'off'} needs ${formatBytes(needed)} of free space, and the disk has ${formatBytes(bavail * bsize)}. Free some and try again.`,
      );
  }
}

function nearestFolder(path: string): string {
  return existsSync(dirname(path)) ? dirname(path) : nearestFolder(dirname(path));
}

/** Deletes the unfinished copies that a kill left. */
export function removeLeftovers(paths: Paths): void {
  for (const folder of [
    paths.archive,
    dirname(automaticBackupPath(paths.archive)),
    defaultBackupFolder(paths),
  ])
    removeDatabaseDrafts(folder);
  removeDraft(paths.archive);
}

/** Converts what does not match the keys yet. Returns the files that stay as they were. */
export async function convertAll(
  stores: Stores,
  record: KeyRecord,
  signal: AbortSignal,
  progress: (progress: Progress) => void,
): Promise<string[]> {
  const { keys } = stores.archive.database;
  const encrypts = keys.write !== undefined;
  const unchanged = new Set<string>();
  await stores.archive.journal.cleanUp();
  for (const files of foldersOf(stores)) files.removeDrafts();
  // A step can make work for another, as when the archive turns out to be damaged and is set aside.
  for (let [done, total] = [0, 0]; ; ) {
    const steps = stepsFor(stores, encrypts).filter(({ path }) => !unchanged.has(path));
    if (steps.length === 0) break;
    total += steps.reduce((sum, { bytes }) => sum + bytes, 0);
    for (const { path, bytes, isOptional, run } of steps) {
      signal.throwIfAborted();
      const onCopied = (copied: number): void => progress({ done: done + Math.min(copied, bytes), total });
      onCopied(0);
      await run({ keys, signal, onCopied }, record).catch((error: unknown) => {
        if (!isOptional || !hasCode(toHubError(error), 'damaged', 'locked', 'permission_denied')) throw error;
        unchanged.add(path);
      });
      done += bytes;
    }
    progress({ done, total });
  }
  clearTemporaryFiles(stores.paths);
  return [...unchanged, ...(encrypts ? [] : setAsideArchives(stores.paths).filter(keyIdIn))];
}
