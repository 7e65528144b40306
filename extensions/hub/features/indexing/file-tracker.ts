import { stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { hasCode } from '#core/errors.ts';
import type { Space } from '#core/protocol/state.ts';
import { describeFile, readForIndex } from '../../base/fs/file-info.ts';
import { changesIn, contentsOf } from '../../base/fs/folder-contents.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { UntrackedFile } from './untracked-files.ts';

export type FileStatus =
  | { change: 'same' | 'skipped' | 'deleted' }
  | { change: 'moved'; file: SavedFile; space: string }
  | { change: 'edited'; file: SavedFile; text: string; space?: string };

export interface FileTracker {
  /**
   * Finds out whether a saved file was moved, edited or deleted. If it moved, its new path is removed from
   * `untrackedFiles`.
   */
  statusOf(file: SavedFile, isNameReused: () => boolean): Promise<FileStatus>;
  untrackedFiles(): UntrackedFile[];
}

export function spaceHolding(spaces: Space[], path: string): Space | undefined {
  return spaces
    .filter(({ root }) => path.startsWith(join(root, sep)))
    .sort((a, b) => b.root.length - a.root.length)[0];
}

/** Without `readsContent`, a file that exists at its path counts as unchanged. */
export function createFileTracker(
  found: UntrackedFile[],
  catalogue: Catalogue,
  { readsContent, maxBytes }: { readsContent: boolean; maxBytes: number },
): FileTracker {
  const untrackedFiles = new Set(found);
  const byHash = Map.groupBy(found, ({ file }) => file.sha256);
  const spaces = catalogue.list();

  function movedFile(file: SavedFile): FileStatus | undefined {
    const duplicates = byHash.get(file.sha256)?.filter((duplicate) => untrackedFiles.has(duplicate)) ?? [];
    const untracked =
      duplicates.find((duplicate) => basename(duplicate.file.path) === basename(file.path)) ?? duplicates[0];
    if (!untracked) return undefined;
    untrackedFiles.delete(untracked);
    return { change: 'moved', file: { ...file, path: untracked.file.path }, space: untracked.space.name };
  }

  async function editedFolder(
    { path, contents }: SavedFile,
    space?: string,
  ): Promise<FileStatus | undefined> {
    if (!readsContent || !contents || (await changesIn(path, contents)).length === 0) return undefined;
    const file: SavedFile = { path, contents: await contentsOf(path), foreign: true };
    return { change: 'edited', file, text: '', space };
  }

  /** A moved folder is recognised by its name. */
  async function movedFolder({ path: was, contents }: SavedFile): Promise<FileStatus | undefined> {
    const name = `${sep}${was.split(/[\\/]/).at(-1)}${sep}`;
    const inside = [...untrackedFiles].find(({ file, space }) => file.path.includes(name, space.root.length));
    if (!inside) return undefined;
    const prefix = inside.file.path.slice(
      0,
      inside.file.path.indexOf(name, inside.space.root.length) + name.length,
    );
    for (const untracked of untrackedFiles)
      if (untracked.file.path.startsWith(prefix)) untrackedFiles.delete(untracked);
    const file: SavedFile = { path: prefix.slice(0, -1), contents, foreign: true };
    const space = inside.space.name;
    return (await editedFolder(file, space).catch(() => undefined)) ?? { change: 'moved', file, space };
  }

  /** A file on an unmounted disk does not count as deleted. */
  async function isGone({ path }: SavedFile): Promise<boolean> {
    const space = spaceHolding(spaces, path);
    return space ? catalogue.isReachable(space) : stat(dirname(path)).then(Boolean, () => false);
  }

  return {
    untrackedFiles: () => [...untrackedFiles],
    async statusOf(file, isNameReused) {
      try {
        const stats = await stat(file.path);
        if (!readsContent) return { change: 'same' };
        if (!file.sha256 && !isNameReused()) return (await editedFolder(file)) ?? { change: 'same' };
        const now = stats.isFile() ? await describeFile(file.path) : undefined;
        if (now && now.sha256 === file.sha256) return { change: 'same' };
        if (now && !isNameReused()) {
          const { text } = await readForIndex(file.path, maxBytes);
          return { change: 'edited', file: { ...now, foreign: true }, text };
        }
      } catch (error) {
        if (!hasCode(error, 'ENOENT', 'ENOTDIR')) return { change: 'skipped' };
      }
      const moved = file.sha256 ? movedFile(file) : await movedFolder(file);
      return moved ?? { change: (await isGone(file)) ? 'deleted' : 'skipped' };
    },
  };
}
