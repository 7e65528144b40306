import { extensionOf } from '#core/clips/clip.ts';
import type { SavedFile } from '#core/entries.ts';
import { appendRecord } from '../../store/archive/chain.ts';
import { type DiskFile, diskFilesAt, diskFilesOf, updateDiskFile } from '../../store/archive/disk-files.ts';
import { contentOf, deleteEntry, findEntry, inheritedFrom, showOnDisk } from '../../store/archive/entries.ts';
import { legalHoldTest } from '../../store/archive/held-entries.ts';
import {
  type DiskView,
  diskViewOf,
  type EntryRow,
  filesOf,
  isEdited,
  isFound,
  presentFilesOf,
} from '../../store/archive/rows.ts';
import type { FollowContext } from './context.ts';
import { describeFound, type FoundFiles, insertFound, read } from './found-files.ts';

// Makes an entry show its files as they are now. A save keeps its text and its record. The entry of a found file
// is only a mirror, and is rewritten or removed with it, unless a legal hold covers it.

/** What was seen of each of an entry's files, by its `part`. */
export type Stamps = Map<number, Pick<DiskFile, 'stamp' | 'fileId'>>;

export interface Refreshed {
  hasChanged: boolean;
  /** Files that are still there, but whose entry has gone. */
  released: string[];
}

const unchanged: Refreshed = { hasChanged: false, released: [] };

export async function refreshEntry(context: FollowContext, id: string, stamps: Stamps): Promise<Refreshed> {
  const { paths, archive, presence } = context;
  const { database } = archive;
  const row = findEntry(database, id);
  if (!row) return unchanged;
  const files = diskFilesOf(database, id).map((file) => ({ ...file, ...stamps.get(file.part) }));
  const isGone = ({ state, path }: DiskFile): boolean =>
    state === 'lost' || (isFound(row) && !presence.spaceAt(path));
  const moved = files.find((file) => !isGone(file) && file.path !== filesOf(row)[file.part]?.path);
  const view: DiskView = {
    files: files.map((file) =>
      isGone(file)
        ? null
        : { path: file.path, bytes: file.bytes ?? undefined, sha256: file.sha256 ?? undefined },
    ),
    space: (moved && presence.spaceAt(moved.path)?.name) ?? row.space,
  };
  const before = diskViewOf(row).files;
  const hasNewContent = view.files.some(
    (file, part) => file && (file.sha256 !== before[part]?.sha256 || file.bytes !== before[part]?.bytes),
  );
  const isAsRecorded = JSON.stringify(view) === JSON.stringify(diskViewOf({ ...row, disk: null }));
  const isMirror = (): boolean => isFound(row) && !legalHoldTest(paths, database)(row);

  if (!isAsRecorded && isMirror()) {
    const kept = view.files[0] ? files.filter((file) => !isGone(file)).map((file) => asFound(row, file)) : [];
    const entry = kept.length > 0 ? await describeFound(context, kept).catch(() => undefined) : undefined;
    const current = findEntry(database, id);
    if (current?.files !== row.files || !isFound(current) || !isMirror()) return unchanged;
    const { recognisedText } = contentOf(database, current);
    database.transaction('quick', () => {
      deleteEntry(database, current);
      const known = !hasNewContent && { at: row.at, recognisedText: recognisedText ?? undefined };
      if (entry) insertFound(context, { ...entry, ...inheritedFrom(current), ...known }, kept);
    });
    return { hasChanged: true, released: entry ? [] : view.files.flatMap((file) => file?.path ?? []) };
  }

  const reread = hasNewContent ? { recognisedText: await changedText(context, row, view) } : undefined;
  const current = findEntry(database, id);
  if (current?.files !== row.files) return unchanged;
  return database.transaction('quick', () => {
    for (const [part, seen] of stamps) updateDiskFile(database, { entryId: id, part }, seen);
    const isShown = showOnDisk(database, current, view, reread);
    const mirrors = view.files
      .flatMap((file) => (file && !isFound(current) ? diskFilesAt(database, file.path) : []))
      .flatMap(({ entryId }) => findEntry(database, entryId) ?? [])
      .filter(isFound);
    const released = supersede(context, mirrors, id);
    return { hasChanged: isShown || mirrors.length > 0, released };
  });
}

/**
 * Deletes the entries that stood for a save's files before the save was known to have them, and returns their
 * paths. One stays if a hold covers it but not the save.
 */
export function supersede(
  { paths, archive: { database } }: FollowContext,
  rows: EntryRow[],
  saveId: string,
): string[] {
  const save = rows.length > 0 && findEntry(database, saveId);
  if (!save) return [];
  const isHeld = legalHoldTest(paths, database);
  return [...new Map(rows.map((row) => [row.id, row])).values()].flatMap((row) => {
    if (isHeld(row) && !isHeld(save)) return [];
    deleteEntry(database, row);
    if (!isFound(row)) appendRecord(database, 'erase', row.id, '');
    return presentFilesOf(row).map(({ path }) => path);
  });
}

function asFound(row: EntryRow, { path, bytes, sha256, stamp, fileId }: DiskFile): FoundFiles[number] {
  const modifiedAt = Number(stamp.split(',')[1] ?? row.at);
  return { path, bytes: bytes ?? 0, sha256: sha256 ?? undefined, modifiedAt, stamp, fileId };
}

/** The text that the files have beyond what was saved. It is indexed beside the saved text. */
async function changedText(context: FollowContext, row: EntryRow, view: DiskView): Promise<string | null> {
  const recorded = filesOf(row);
  const { text: saved } = contentOf(context.archive.database, row);
  // A page's text is in its `.txt` file.
  const isMarkupOnly = ({ path }: SavedFile): boolean =>
    extensionOf(path) === '.html' && recorded.some((other) => other.path === path.replace(/html$/, 'txt'));
  const texts: string[] = [];
  for (const [part, file] of recorded.entries()) {
    const now = view.files[part];
    if (!now || !(isEdited(file, now) || file.savedSha256 || (file.foreign && !isMarkupOnly(file)))) continue;
    const { text } = await read(context, now.path).catch(() => ({ text: '' }));
    if (text && (isEdited(file, now) ? text !== saved : !saved.includes(text)))
      texts.push(text.toWellFormed());
  }
  return texts.join('\n\n') || null;
}
