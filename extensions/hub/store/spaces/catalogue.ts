import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve, win32 } from 'node:path';
import { z } from 'zod';
import { HubError } from '#core/errors.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import type { Space } from '#core/protocol/state.ts';
import { legalName, nameKey } from '#core/saving/names.ts';
import { type SaveFormat, saveFormats } from '#core/saving/options.ts';
import { createSignal } from '../../base/async/signal.ts';
import { readJsonFile, writeJsonFile } from '../../base/fs/json-file.ts';
import { withLock } from '../../base/fs/lock.ts';
import { homeOf, relocatePath } from '../../base/moved-home.ts';
import type { Paths } from '../../base/paths.ts';
import { recordedSpaceIds } from './record-files.ts';

const catalogueSchema = z.object({
  /** The path of the data folder when this file was written. */
  home: z.string().optional(),
  activeId: z.string().nullable().default(null),
  spaces: z
    .array(
      z.object({
        id: z.string(),
        name: z.string(),
        // A portable copy may come from another system, and `win32.isAbsolute` accepts POSIX paths too.
        root: z.string().refine((root) => win32.isAbsolute(root), 'must be a full path'),
        isMountPoint: z.boolean().default(false),
        format: z.enum(saveFormats).default('text'),
        sharing: z.boolean().default(true),
      }),
    )
    .default([]),
});

type Stored = z.infer<typeof catalogueSchema>;
type StoredSpace = Stored['spaces'][number];

export interface Catalogue {
  list(): Space[];
  find(idOrName: string): Space;
  /** Returns the active space, or throws an error that says why nothing can be saved. */
  requireActive(): Space;
  /** False while the space's folder is missing or its disk is not mounted. */
  isReachable(space: Space): boolean;
  /** The folders that were last seen to be offline. Indexing keeps this current, and it costs no disk access. */
  offlineRoots: Set<string>;
  create(wanted: ParsedParams<'space.create'>): Promise<Space>;
  setFormat(idOrName: string, format: SaveFormat): Promise<Space>;
  setSharing(idOrName: string, sharing: boolean): Promise<Space>;
  use(idOrName: string): Promise<Space>;
  remove(idOrName: string): Promise<Space>;
  onChange(listener: () => void): () => void;
}

const firstSpaceName = 'SmrtSpace';

export async function openCatalogue(paths: Paths): Promise<Catalogue> {
  const path = cataloguePath(paths);
  const changed = createSignal();

  const read = (): Stored => readStored(paths);

  async function update(change: (stored: Stored) => StoredSpace): Promise<Space> {
    const space = await withLock(join(paths.run, 'config.lock'), () => {
      const stored = read();
      const affected = change(stored);
      writeJsonFile(path, stored);
      return toSpace(affected, stored);
    });
    changed.emit();
    return space;
  }

  const catalogue: Catalogue = {
    onChange: changed.on,
    offlineRoots: new Set(),
    list: () =>
      readSpaces(paths).map((space) =>
        catalogue.offlineRoots.has(space.root) ? { ...space, offline: true } : space,
      ),
    find(idOrName) {
      const stored = read();
      return toSpace(find(stored, idOrName), stored);
    },
    requireActive() {
      const stored = read();
      const space = stored.spaces.find(({ id }) => id === stored.activeId);
      if (!space)
        throw new HubError(
          'no_space',
          'No SmrtSpace is active. Choose one with "smrthub space use", or make one with "smrthub space create".',
        );
      // Recreating the folder would put saves on the wrong disk, where mounting the right one would hide
      // them.
      if (!isReachable(space)) {
        throw new HubError(
          'space_unavailable',
          'The folder of the active SmrtSpace is missing. Mount its disk, or switch with "smrthub space use".',
        );
      }
      return toSpace(space, stored);
    },
    isReachable: ({ id }) => read().spaces.some((space) => space.id === id && isReachable(space)),
    setFormat: (idOrName, format) => update((stored) => Object.assign(find(stored, idOrName), { format })),
    setSharing: (idOrName, sharing) => update((stored) => Object.assign(find(stored, idOrName), { sharing })),
    create: ({ name, root: givenRoot, use, format, sharing }) =>
      update((stored) => {
        if (stored.spaces.some((space) => nameKey(space.name) === nameKey(name))) {
          throw new HubError('invalid_input', 'A space with that name exists. Choose another name.');
        }
        const root = resolve(paths.spaces, givenRoot ?? legalName(name, firstSpaceName));
        mkdirSync(root, { recursive: true });
        // A folder keeps its id on every machine and under every name, unless it is a copy of a listed one.
        const id = recordedSpaceIds(root).find((recorded) =>
          stored.spaces.every((other) => other.id !== recorded),
        );
        const space = {
          id: id ?? randomUUID(),
          name,
          root,
          format,
          sharing,
          isMountPoint: isMountPoint(root),
        };
        stored.spaces.push(space);
        if (use || stored.activeId === null) stored.activeId = space.id;
        return space;
      }),
    use: (idOrName) =>
      update((stored) => {
        const space = find(stored, idOrName);
        stored.activeId = space.id;
        return space;
      }),
    remove: (idOrName) =>
      update((stored) => {
        const space = find(stored, idOrName);
        stored.spaces = stored.spaces.filter((other) => other !== space);
        if (stored.activeId === space.id) stored.activeId = null;
        return space;
      }),
  };

  // If Documents cannot be written, the first save reports that no space is active.
  if (!existsSync(path))
    await catalogue
      .create({ name: firstSpaceName, use: true, format: 'text', sharing: true })
      .catch(() => {});
  return catalogue;
}

export function readSpaces(paths: Paths): Space[] {
  const stored = readStored(paths);
  return stored.spaces.map((space) => toSpace(space, stored));
}

function cataloguePath(paths: Paths): string {
  return paths.config('smrt-space', 'smrt-space-config.json');
}

function readStored(paths: Paths): Stored {
  const home = homeOf(paths);
  const parsed = catalogueSchema.safeParse(readJsonFile(cataloguePath(paths)) ?? {});
  if (parsed.success) {
    const { home: was = home, spaces, activeId } = parsed.data;
    return {
      home,
      activeId,
      spaces: spaces.map((space) => ({ ...space, root: relocatePath(space.root, was, home) })),
    };
  }
  const { path: key = [], message } = parsed.error.issues[0] ?? {};
  throw new HubError(
    'invalid_setting',
    `${key.join('.')} in smrt-space-config.json is not valid (${message}). Correct it, or restore its .bak copy.`,
  );
}

function toSpace({ id, name, root, format, sharing }: StoredSpace, stored: Stored): Space {
  return { id, name, root, active: id === stored.activeId, format, sharing };
}

function find(stored: Stored, idOrName: string): StoredSpace {
  const space = stored.spaces.find(({ id, name }) => id === idOrName || nameKey(name) === nameKey(idOrName));
  if (!space)
    throw new HubError('not_found', 'No space has that name or id. Run "smrthub space list" to see them.');
  return space;
}

function isReachable({ root, isMountPoint: wasMountPoint }: StoredSpace): boolean {
  try {
    return isAbsolute(root) && statSync(root).isDirectory() && (!wasMountPoint || isMountPoint(root));
  } catch {
    return false;
  }
}

function isMountPoint(path: string): boolean {
  return statSync(path).dev !== statSync(dirname(path)).dev;
}
