import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { extensionOf } from '#core/clips/clip.ts';
import { readHead } from '../../base/fs/file-info.ts';
import { isPlaceholder } from '../../base/fs/placeholders.ts';
import type { BatchFile } from './batch.ts';
import { isDocument, kindOf, readableExtensions } from './file-kind.ts';

export interface Listing {
  files: BatchFile[];
  /** Files in the folders that are of no readable kind, and subfolders that were not entered. */
  ignored: string[];
}

/** Replaces each folder with its readable files, sorted by name. Hidden ones are left out. */
export async function expandFolders(
  inputs: BatchFile[],
  recursive: boolean,
  signal: AbortSignal,
): Promise<Listing> {
  const listing: Listing = { files: [], ignored: [] };
  const byName = new Intl.Collator('en', { numeric: true }).compare;

  async function enter(folder: BatchFile): Promise<void> {
    const children = await readdir(folder.path, { withFileTypes: true }).catch((error: unknown) => {
      listing.files.push({ ...folder, error });
      return [];
    });
    for (const child of children.sort((one, other) => byName(one.name, other.name))) {
      signal.throwIfAborted();
      if (child.name.startsWith('.')) continue;
      const found = { file: join(folder.file, child.name), path: join(folder.path, child.name) };
      // A link to a folder is not followed, because it may lead back here.
      if (child.isDirectory() && recursive) await enter(found);
      else if (await isReadable(found.path)) listing.files.push(found);
      else listing.ignored.push(found.file);
    }
  }

  for (const input of inputs) {
    const stats = input.error ? undefined : await stat(input.path).catch(() => undefined);
    if (stats?.isDirectory()) await enter(input);
    else listing.files.push(input);
  }
  return listing;
}

/** A file named like a document counts whatever it holds, so that a broken one is reported. */
async function isReadable(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (stats && !stats.isFile()) return false;
  if (readableExtensions.includes(extensionOf(path).slice(1))) return true;
  // Looking inside would download it.
  if (stats && isPlaceholder(path, stats)) return false;
  const head = await readHead(path).catch(() => Buffer.alloc(0));
  return isDocument(head, path) || kindOf(head) === 'html';
}
