import { closeSync, lstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '#core/errors.ts';
import { parseRecord, recordsFolderName } from '#core/spaces/records.ts';

/** One writer's file in a space's records folder, or a sync tool's copy of it. */
export interface RecordFile {
  path: string;
  name: string;
  writer: string;
  topic: 'holds' | 'saves';
  bytes: number;
  /** Changes whenever the file does. */
  stamp: string;
}

export interface RecordsFolder {
  files: RecordFile[];
  /** The names of files that a sync tool is still receiving, or that are not plain files. */
  unready: string[];
}

const maxFileBytes = 16 * 1024 * 1024;
const lineFeed = 10;
// Sync tools add to a name at its end for a conflict, and at its start while they receive the file.
const fileName = /^(.*?)([\da-f]{16})\.(holds|saves)\b/;

export function recordsFolder(root: string): string {
  return join(root, recordsFolderName);
}

/** Throws if the records folder is there but cannot be read. */
export function listRecordFiles(root: string): RecordsFolder {
  const folder = recordsFolder(root);
  const found: RecordsFolder = { files: [], unready: [] };
  for (const name of namesIn(folder).sort()) {
    const [, prefix, writer, topic] = fileName.exec(name) ?? [];
    // macOS keeps a file's attributes in a "._" twin on disks that cannot hold them.
    if (!writer || prefix === '._') continue;
    const path = join(folder, name);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) continue;
    if (prefix || !stats.isFile() || stats.size > maxFileBytes) found.unready.push(name);
    else {
      const stamp = [stats.size, stats.mtimeMs, stats.ctimeMs].join();
      found.files.push({ path, name, writer, topic: topic as RecordFile['topic'], bytes: stats.size, stamp });
    }
  }
  return found;
}

function namesIn(folder: string): string[] {
  try {
    // A link is not followed, since it could lead out of the space.
    return lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return [];
    throw error;
  }
}

export function linesOf({ path }: RecordFile): string[] {
  return new TextDecoder()
    .decode(readFileSync(path))
    .split(/\r?\n/)
    .filter((line) => line.trim());
}

/** The ids that the folder's writers know it by, lowest first. */
export function recordedSpaceIds(root: string): string[] {
  try {
    return listRecordFiles(root)
      .files.filter(({ topic }) => topic === 'holds')
      .flatMap(linesOf)
      .map(parseRecord)
      .flatMap((record) => (record?.kind === 'space' ? record.id : []))
      .sort();
  } catch {
    // The folder can be used without its id, and the health check reports records that cannot be read.
    return [];
  }
}

/** A writer ends every line and never leaves a file empty, so anything else has not wholly arrived. */
export function endsWithWholeLine({ path, bytes }: RecordFile): boolean {
  if (bytes === 0) return false;
  const [file, last] = [openSync(path, 'r'), Buffer.alloc(1)];
  try {
    readSync(file, last, 0, 1, bytes - 1);
    return last[0] === lineFeed;
  } finally {
    closeSync(file);
  }
}
