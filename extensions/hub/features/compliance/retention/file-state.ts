import { createHash } from 'node:crypto';
import { closeSync, lstatSync, openSync, readSync } from 'node:fs';
import type { SavedFile } from '#core/entries.ts';
import { hasCode } from '#core/errors.ts';
import type { FileState } from '#core/support/provenance.ts';
import { changesIn, type FolderChange } from '../../../base/fs/folder-contents.ts';
import { hasCloudStub, isPlaceholder } from '../../../base/fs/placeholders.ts';

let buffer: Buffer | undefined;

/** Compares a saved file or folder with its record. It reads synchronously, so only the compliance worker calls it. */
export async function inspectSavedFile(
  file: SavedFile,
): Promise<{ state: FileState; inside?: FolderChange[] }> {
  const state = stateOf(file);
  if (state !== 'unhashed' || !file.contents) return { state };
  try {
    const inside = await changesIn(file.path, file.contents);
    return inside.length > 0 ? { state: 'changed', inside } : { state: 'unchanged' };
  } catch (error) {
    if (hasCode(error, 'EREMOTE')) return { state: 'online-only' };
    return { state: hasCode(error, 'ENOTDIR') ? 'changed' : 'unreadable' };
  }
}

function stateOf({ path, bytes, sha256 }: SavedFile): FileState {
  try {
    const stats = lstatSync(path);
    if (sha256 === undefined) return 'unhashed';
    if (stats.size === bytes && isPlaceholder(path, stats)) return 'online-only';
    if (!stats.isFile() || (bytes !== undefined && stats.size !== bytes)) return 'changed';
    buffer ??= Buffer.alloc(1 << 20);
    const hash = createHash('sha256');
    const file = openSync(path, 'r');
    try {
      for (let read = readSync(file, buffer); read > 0; read = readSync(file, buffer))
        hash.update(buffer.subarray(0, read));
    } finally {
      closeSync(file);
    }
    return hash.digest('hex') === sha256 ? 'unchanged' : 'changed';
  } catch (error) {
    if (!hasCode(error, 'ENOENT', 'ENOTDIR')) return 'unreadable';
    return hasCloudStub(path) ? 'online-only' : 'missing';
  }
}

/**
 * Whether the file's record was changed by `reindex` to match an edit. Before `savedSha256` was kept, that showed
 * only in a file of SmrtHub's own becoming foreign.
 */
export function hasAcceptedEdit(
  { savedSha256, sha256, foreign }: SavedFile,
  wasWrittenHere: boolean,
): boolean {
  return savedSha256 === undefined ? wasWrittenHere && Boolean(foreign) : savedSha256 !== sha256;
}
