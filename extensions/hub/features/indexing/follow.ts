import { stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { hasCode } from '#core/errors.ts';
import type { Space } from '#core/protocol/state.ts';
import { describeFile, readForIndex } from '../../base/fs/file-facts.ts';
import { changesIn, contentsOf } from '../../base/fs/folder-contents.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Stray } from './adopt.ts';

export type Fate =
  | { became: 'same' | 'skipped' | 'deleted' }
  | { became: 'moved'; file: SavedFile; space: string }
  | { became: 'edited'; file: SavedFile; text: string; space?: string };

export interface Tracker {
  /**
   * Finds out whether a saved file was moved, edited or deleted. If it moved, its new path is removed from
   * `untrackedFiles`.
   */
  fateOf(file: SavedFile, isNameReused: () => boolean): Promise<Fate>;
  strays(): Stray[];
}

export function spaceHolding(spaces: Space[], path: string): Space | undefined {
  return spaces
    .filter(({ root }) => path.startsWith(join(root, sep)))
    .sort((a, b) => b.root.length - a.root.length)[0];
}

/** Without `readsContent`, a file that exists at its path counts as unchanged. */
export function createTracker(
  found: Stray[],
  catalogue: Catalogue,
  { readsContent, maxBytes }: { readsContent: boolean; maxBytes: number },
): Tracker {
  const strays = new Set(found);
  const byHash = Map.groupBy(found, ({ file }) => file.sha256);
  const spaces = catalogue.list();

  function movedFile(file: SavedFile): Fate | undefined {
    const twins = byHash.get(file.sha256)?.filter((twin) => strays.has(twin)) ?? [];
    const stray = twins.find((twin) => basename(twin.file.path) === basename(file.path)) ?? twins[0];
    if (!stray) return undefined;
    strays.delete(stray);
    return { became: 'moved', file: { ...file, path: stray.file.path }, space: stray.space.name };
  }

  async function editedFolder({ path, contents }: SavedFile, space?: string): Promise<Fate | undefined> {
    if (!readsContent || !contents || (await changesIn(path, contents)).length === 0) return undefined;
    const file: SavedFile = { path, contents: await contentsOf(path), foreign: true };
    return { became: 'edited', file, text: '', space };
  }

  /** A moved folder is recognised by its name. */
  async function movedFolder({ path: was, contents }: SavedFile): Promise<Fate | undefined> {
    const name = `${sep}${was.split(/[\\/]/).at(-1)}${sep}`;
    const inside = [...strays].find(({ file, space }) => file.path.includes(name, space.root.length));
    if (!inside) return undefined;
    const prefix = inside.file.path.slice(
      0,
      inside.file.path.indexOf(name, inside.space.root.length) + name.length,
    );
    for (const stray of strays) if (stray.file.path.startsWith(prefix)) strays.delete(stray);
    const file: SavedFile = { path: prefix.slice(0, -1), contents, foreign: true };
    const space = inside.space.name;
    return (await editedFolder(file, space).catch(() => undefined)) ?? { became: 'moved', file, space };
  }

  /** A file on an unmounted disk does not count as deleted. */
  async function isGone({ path }: SavedFile): Promise<boolean> {
    const space = spaceHolding(spaces, path);
    return space ? catalogue.isReachable(space) : stat(dirname(path)).then(Boolean, () => false);
  }

  return {
    strays: () => [...strays],
    async fateOf(file, isNameReused) {
      try {
        const stats = await stat(file.path);
        if (!readsContent) return { became: 'same' };
        if (!file.sha256 && !isNameReused()) return (await editedFolder(file)) ?? { became: 'same' };
        const now = stats.isFile() ? await describeFile(file.path) : undefined;
        if (now && now.sha256 === file.sha256) return { became: 'same' };
        if (now && !isNameReused()) {
          const { text } = await readForIndex(file.path, maxBytes);
          return { became: 'edited', file: { ...now, foreign: true }, text };
        }
      } catch (error) {
        if (!hasCode(error, 'ENOENT', 'ENOTDIR')) return { became: 'skipped' };
      }
      const moved = file.sha256 ? movedFile(file) : await movedFolder(file);
      return moved ?? { became: (await isGone(file)) ? 'deleted' : 'skipped' };
    },
  };
}
