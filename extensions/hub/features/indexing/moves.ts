import { lstat } from 'node:fs/promises';
import { basename, dirname, sep } from 'node:path';
import { type DiskFile, diskFilesAt, isInside } from '../../store/archive/disk-files.ts';
import type { Queries } from '../../store/archive/queries.ts';
import type { FollowContext } from './context.ts';
import { fileIdOf, type SeenFile } from './observe.ts';

// Decides which listed file, if any, a file that has appeared or changed is.

/** `replaced` are the listed paths that now hold other content. */
type Rule = (database: Queries, file: SeenFile, replaced: Set<string>) => DiskFile | undefined;

type Candidate = DiskFile & { isFound: number };

const candidates = 'SELECT diskFiles.*, salt IS NULL AS isFound FROM diskFiles JOIN entries ON id = entryId';

/** The same bytes under another name. */
const moved: Rule = (database, file, replaced) => {
  const twins = database.all<Candidate>(
    `${candidates} WHERE sha256 = ? AND state IN ('lost', 'away') LIMIT 100`,
    file.sha256 ?? '',
  );
  const fitting = twins.filter((twin) => {
    // Editors write a draft and rename it over the file. That is an edit of the file, and not a move of the draft.
    if (twin.isFound && replaced.has(file.path)) return false;
    if (!replaced.has(twin.path)) return true;
    // Editors also leave the old bytes beside the new, under a longer name.
    return replaced.has(file.path) || (isSameInode(twin, file) && !file.path.startsWith(twin.path));
  });
  return (
    fitting.find((twin) => isSameInode(twin, file)) ??
    fitting.find((twin) => basename(twin.path) === basename(file.path)) ??
    fitting[0]
  );
};

const edited: Rule = (database, { path }) =>
  diskFilesAt(database, path).find(({ state, bytes }) => state !== 'present' && bytes !== null);

const movedAndEdited: Rule = (database, file) => absentWithInode(database, file.fileId);

/** Each rule is tried on every file before the next rule is. */
export const rules = [moved, edited, movedAndEdited];

export function absentWithInode(database: Queries, fileId: string): DiskFile | undefined {
  return fileId
    ? database.one("SELECT * FROM diskFiles WHERE state != 'present' AND fileId = ?", fileId)
    : undefined;
}

function isSameInode(listed: DiskFile, file: SeenFile): boolean {
  return listed.fileId !== '' && listed.fileId === file.fileId;
}

/** A file that is copied and then deleted is found at its new place before it goes from the old. */
export function foundCopyOf(database: Queries, { sha256, bytes }: DiskFile): DiskFile | undefined {
  if (!sha256 || !bytes) return undefined;
  return database.one(`${candidates} WHERE sha256 = ? AND state = 'present' AND salt IS NULL`, sha256);
}

/** Finds a saved folder among those that hold the new files, by its inode or else by its name. */
export async function findMovedFolder(
  { archive: { database }, presence, pace }: FollowContext,
  lost: DiskFile,
  newFiles: string[],
): Promise<string | undefined> {
  const name = lost.path.split(/[\\/]/).at(-1) ?? '';
  // After a restore on another machine, the files of the folder have been indexed already.
  const indexed =
    lost.state === 'away' &&
    database.one<DiskFile>(
      "SELECT path FROM diskFiles WHERE state = 'present' AND instr(path, ?)",
      `${sep}${name}${sep}`,
    );
  const folders = new Set<string>();
  for (const path of [...newFiles, ...(indexed ? [indexed.path] : [])]) {
    const root = presence.spaceAt(path)?.root ?? path;
    for (let folder = dirname(path); isInside(folder, root) && folder !== root; folder = dirname(folder))
      folders.add(folder);
  }
  const unlisted = [...folders].filter((folder) => diskFilesAt(database, folder).length === 0);
  for (const folder of lost.fileId ? unlisted : []) {
    await pace();
    if ((await lstat(folder).then(fileIdOf, () => '')) === lost.fileId) return folder;
  }
  return unlisted.find((folder) => basename(folder) === name);
}
