import { dirname, relative, sep } from 'node:path';
import { baseName, extensionOf } from '#core/clips/clip.ts';
import { describeSource, type Source, unknownSource } from '#core/clips/source.ts';
import { readProvenance } from '#core/saving/saved-page.ts';
import { diskFilesAt, isInside, updateDiskFile } from '../../store/archive/disk-files.ts';
import { findEntry, insertEntry, type NewEntry } from '../../store/archive/entries.ts';
import { forgottenTest } from '../../store/archive/forgotten-files.ts';
import { type EntryRow, identityOf } from '../../store/archive/rows.ts';
import type { FollowContext } from './context.ts';
import { contentFor, type SeenFile } from './observe.ts';

// Makes entries for the files in a space that no save lists.

/** The files of one entry, the main one first. */
export type FoundFiles = Pick<SeenFile, 'path' | 'bytes' | 'sha256' | 'modifiedAt' | 'stamp' | 'fileId'>[];

const pictureName = /\.(?:png|jpe?g|gif|webp|avif|svg|bmp)$/i;
// A batch is small enough to finish between two quick copies.
const batchCharacters = 20_000;

/** Adds an entry for each file, oldest first, and returns the files that were passed over as forgotten or unreadable. */
export async function addFoundFiles(context: FollowContext, files: SeenFile[]): Promise<SeenFile[]> {
  const { database, journal } = context.archive;
  const isForgotten = forgottenTest(database);
  const passedOver = new Set(files.filter(isForgotten));
  let batch: [NewEntry, SeenFile[]][] = [];
  let characters = 0;

  function flush(): void {
    // A save, or a forgetting, may have claimed the file while it was being read.
    const isClaimed = (file: SeenFile): boolean =>
      journal.isBeingWritten(file.path) ||
      isForgotten(file) ||
      diskFilesAt(database, file.path).some(({ state }) => state === 'present');
    if (batch.length > 0)
      database.transaction('quick', () => {
        for (const [entry, parts] of batch) if (!parts.some(isClaimed)) insertFound(context, entry, parts);
      });
    [batch, characters] = [[], 0];
  }

  for (const parts of await groupPages(
    context,
    files.filter((file) => !passedOver.has(file)),
  )) {
    await context.pace();
    const entry = await describeFound(context, parts).catch(() => undefined);
    if (entry) batch.push([entry, parts]);
    else for (const part of parts) passedOver.add(part);
    characters += 1000 + (entry?.text.length ?? 0);
    if (characters > batchCharacters) flush();
  }
  flush();
  return [...passedOver];
}

export function insertFound(
  { archive: { database } }: FollowContext,
  entry: NewEntry,
  parts: FoundFiles,
): void {
  const { row } = insertEntry(database, entry);
  for (const [part, { stamp, fileId }] of parts.entries())
    updateDiskFile(database, { entryId: row.id, part }, { stamp, fileId });
}

/** The files of a saved page share one entry. */
async function groupPages(context: FollowContext, files: SeenFile[]): Promise<SeenFile[][]> {
  const parts = new Map<SeenFile, SeenFile[]>();
  for (const [folder, siblings] of Map.groupBy(files, ({ path }) => dirname(path))) {
    const main = siblings.find(
      ({ path }) => /\.(?:html|md)$/.test(path) && baseName(folder).replace(/ \(\d+\)$/, '') === stemOf(path),
    );
    if (!main || !readProvenance((await read(context, main.path).catch(() => undefined))?.text ?? ''))
      continue;
    const plain = siblings.filter(
      (file) => file.path === main.path.replace(/\.html$/, '.txt') && file !== main,
    );
    parts.set(main, [...plain, ...siblings.filter(({ path }) => pictureName.test(path))]);
  }
  const taken = new Set([...parts.values()].flat());
  return files
    .filter((file) => !taken.has(file))
    .sort((a, b) => a.modifiedAt - b.modifiedAt)
    .map((file) => [file, ...(parts.get(file) ?? [])]);
}

/** Reads the files. It throws if the main one cannot be read. */
export async function describeFound(context: FollowContext, files: FoundFiles): Promise<NewEntry> {
  const [{ path, sha256, modifiedAt }, ...parts] = files as [FoundFiles[number], ...FoundFiles];
  const main = await read(context, path);
  const page = readProvenance(main.text);
  const plain = parts.find((part) => extensionOf(part.path) === '.txt');
  const { text, pictureType } = plain ? await read(context, plain.path) : main;
  return {
    kind: 'saved',
    isFound: true,
    type: pictureType ? 'picture' : text ? 'text' : 'files',
    at: page?.savedAt ?? modifiedAt,
    identity: text ? identityOf({ type: 'text', text }) : `file:${sha256 ?? path}`,
    title: stemOf(path),
    source: page?.url ? describeSource({ appNames: [], url: page.url }) : sourceByPlace(context, path),
    text,
    pictureType,
    files: files.map((file) => ({ path: file.path, bytes: file.bytes, sha256: file.sha256, foreign: true })),
    space: context.presence.spaceAt(path)?.name,
  };
}

/** A file in a saved folder has that save's source. Any other has the name of its top folder. */
function sourceByPlace(context: FollowContext, path: string): Source {
  const saved = savedFolderAround(context, path);
  if (saved) return JSON.parse(saved.source);
  const [folder, below] = relative(context.presence.spaceAt(path)?.root ?? dirname(path), path).split(sep);
  return folder && below ? { ...unknownSource, name: folder } : unknownSource;
}

export function savedFolderAround(
  { archive: { database }, presence }: FollowContext,
  path: string,
): EntryRow | undefined {
  const root = presence.spaceAt(path)?.root ?? path;
  for (let folder = dirname(path); isInside(folder, root) && folder !== root; folder = dirname(folder)) {
    const saved = diskFilesAt(database, folder).find(({ state }) => state === 'present');
    if (saved) return findEntry(database, saved.entryId);
  }
  return undefined;
}

export function read({ presence, settings }: FollowContext, path: string): ReturnType<typeof contentFor> {
  return contentFor(path, presence.spaceAt(path), settings.values()['clipboard.maxBytes']);
}

function stemOf(path: string): string {
  const name = baseName(path);
  return name.slice(0, name.length - extensionOf(name).length);
}
