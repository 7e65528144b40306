import { dirname, relative, sep } from 'node:path';
import { baseName, extensionOf } from '#core/clips/clip.ts';
import { describeSource, unknownSource } from '#core/clips/source.ts';
import type { SavedFile } from '#core/entries.ts';
import type { Space } from '#core/protocol/state.ts';
import { readProvenance } from '#core/saving/saved-page.ts';
import { readForIndex } from '../../base/fs/file-info.ts';
import type { NewEntry } from '../../store/archive/entries.ts';
import { identityOf } from '../../store/archive/rows.ts';

/** A file in a space that no entry lists. */
export interface UntrackedFile {
  file: SavedFile;
  space: Space;
  modifiedAt: number;
}

const pictureName = /\.(?:png|jpe?g|gif|webp|avif|svg|bmp)$/i;

/**
 * Yields an entry for each file, oldest first, or undefined for an unreadable file. The files of a saved page
 * share one entry.
 */
export async function* entriesFor(
  untrackedFiles: UntrackedFile[],
  maxBytes: number,
): AsyncGenerator<NewEntry | undefined> {
  const byFolder = Map.groupBy(untrackedFiles, ({ file }) => dirname(file.path));
  const parts = new Map<UntrackedFile, UntrackedFile[]>();
  for (const [folder, siblings] of byFolder) {
    const main = siblings.find(
      ({ file }) =>
        /\.(?:html|md)$/.test(file.path) && baseName(folder).replace(/ \(\d+\)$/, '') === stemOf(file.path),
    );
    if (
      !main ||
      !readProvenance((await readForIndex(main.file.path, maxBytes).catch(() => undefined))?.text ?? '')
    )
      continue;
    const plain = siblings.filter(
      ({ file }) => file.path === main.file.path.replace(/\.html$/, '.txt') && file !== main.file,
    );
    parts.set(main, [...plain, ...siblings.filter(({ file }) => pictureName.test(file.path))]);
  }
  const taken = new Set([...parts.values()].flat());
  for (const untracked of untrackedFiles
    .filter((other) => !taken.has(other))
    .sort((a, b) => a.modifiedAt - b.modifiedAt))
    yield await entryFor(untracked, parts.get(untracked) ?? [], maxBytes).catch(() => undefined);
}

async function entryFor(
  { file, space, modifiedAt }: UntrackedFile,
  parts: UntrackedFile[],
  maxBytes: number,
): Promise<NewEntry> {
  const main = await readForIndex(file.path, maxBytes);
  const page = readProvenance(main.text);
  const plain = parts.find((part) => extensionOf(part.file.path) === '.txt');
  const { text, pictureType } = plain ? await readForIndex(plain.file.path, maxBytes) : main;
  // Only a saved page records its source. For other files, the top folder's name is used as the source.
  const [folder, below] = relative(space.root, file.path).split(sep);
  const filed = folder && below ? { ...unknownSource, name: folder } : unknownSource;
  return {
    kind: 'saved',
    type: pictureType ? 'picture' : text ? 'text' : 'files',
    at: page?.savedAt ?? Math.round(modifiedAt),
    identity: text ? identityOf({ type: 'text', text }) : `file:${file.sha256}`,
    title: stemOf(file.path),
    source: page?.url ? describeSource({ appNames: [], url: page.url }) : filed,
    text,
    pictureType,
    files: [file, ...parts.map((part) => part.file)].map((each) => ({ ...each, foreign: true })),
    space: space.name,
  };
}

function stemOf(path: string): string {
  const name = baseName(path);
  return name.slice(0, name.length - extensionOf(name).length);
}
