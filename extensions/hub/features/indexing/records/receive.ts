import { lstatSync, realpathSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { parseRecord, type SaveRecord } from '#core/spaces/records.ts';
import { normaliseTags } from '#core/tags.ts';
import { sliceWhole } from '#core/text/excerpt.ts';
import {
  type DiskFile,
  diskFilesAt,
  rangeInside,
  updateDiskFile,
} from '../../../store/archive/disk-files.ts';
import { contentOf, findEntry, insertEntry } from '../../../store/archive/entries.ts';
import { type EntryRow, filesOf, isFound, tagsOf } from '../../../store/archive/rows.ts';
import type { FollowContext } from '../context.ts';
import type { FollowedSpace } from '../presence.ts';
import { supersede } from '../refresh.ts';
import { isIndexable } from '../scan.ts';
import { latestTags, linesAbout, type RecordLine } from './lines.ts';

// Turns another machine's record of a save into an entry, once the save's first file has been found here. A record
// only ever adds an entry for files that indexing would have read anyway.

interface Match {
  file: DiskFile;
  row: EntryRow;
}

const maxTitleLength = 1000;

/** Returns the paths to look at again, or undefined if the record has to wait. */
export function receiveSave(context: FollowContext, line: RecordLine): string[] | undefined {
  const { archive, presence } = context;
  const { database } = archive;
  const record = parseRecord(line.body ?? '');
  const space = presence.spaces().find(({ root }) => root === line.root);
  if (record?.kind !== 'save' || !space?.mount || findEntry(database, record.id)) return undefined;
  const parts = record.files.filter(({ path }) =>
    isReachedByIndexing(context, space, join(space.root, path)),
  );
  const [first] = parts;
  if (!first || first !== record.files[0]) return undefined;

  const matches = parts.map((part) => findMatch(context, space, part));
  const paths = parts.map((part, index) => matches[index]?.file.path ?? join(space.root, part.path));
  const isFolder = first.bytes === undefined && isRealFolder(join(space.root, first.path));
  // A page's text is in its `.txt` file.
  const plain = parts.findIndex(
    ({ path }) => path !== first.path && path === first.path.replace(/\.html$/, '.txt'),
  );
  if (!(matches[0] || isFolder) || (plain >= 0 && !matches[plain])) return undefined;

  const isAsSaved = (index: number): boolean => matches[index]?.file.sha256 === parts[index]?.sha256;
  const readRows = new Set(
    matches.flatMap((match, index) =>
      match && isAsSaved(index) && (plain < 0 || index === plain) ? match.row.id : [],
    ),
  );
  const contents = [...readRows]
    .flatMap((id) => findEntry(database, id) ?? [])
    .map((row) => contentOf(database, row));
  const main = matches[Math.max(plain, 0)]?.row;
  const standIns = matches.flatMap((match) => (match && isStandIn(match.row) ? match.row : []));
  const files = parts.map(
    ({ bytes, sha256, copied }, index): SavedFile => ({
      ...{ path: paths[index] ?? '', bytes, sha256, copied, foreign: true, received: true },
      again: index === 0 ? record.again : undefined,
    }),
  );
  return database.transaction('quick', () => {
    insertEntry(database, {
      id: record.id,
      kind: 'saved',
      type: record.type,
      at: record.at,
      identity: main && isAsSaved(Math.max(plain, 0)) ? main.identity : `file:${first.sha256 ?? record.id}`,
      title: sliceWhole(record.title, 0, maxTitleLength),
      source: record.source,
      fileType: record.fileType,
      text: contents
        .map(({ text }) => text)
        .filter(Boolean)
        .join('\n\n'),
      recognisedText: (parts.length === 1 && contents[0]?.recognisedText) || undefined,
      pictureType: (record.type === 'picture' && main?.pictureType) || undefined,
      files,
      space: space.name,
      tags: normaliseTags([
        ...(latestTags(linesAbout(database, space.root, record.id))?.tags ?? []),
        ...standIns.flatMap(tagsOf),
      ]),
    });
    // A file that could not be read must not pass for one that matched.
    for (const [part, match] of matches.entries())
      if (match && !match.file.sha256)
        updateDiskFile(database, { entryId: record.id, part }, { sha256: null });
    database.run(
      "UPDATE recordLines SET body = NULL, path = NULL, sha256 = NULL WHERE id = ? AND kind = 'save'",
      record.id,
    );
    return [...paths, ...supersede(context, standIns, record.id)];
  });
}

/** Looks for the recorded bytes at the recorded path, then anywhere in the space, then for any found file at that path. */
function findMatch(
  { archive: { database } }: FollowContext,
  { root }: FollowedSpace,
  { path, sha256, editedSha256 }: SaveRecord['files'][number],
): Match | undefined {
  if (!sha256) return undefined;
  const withRows = (files: DiskFile[]): Match[] =>
    files.flatMap((file) => {
      const row = file.state === 'present' && findEntry(database, file.entryId);
      return row ? { file, row } : [];
    });
  const atPath = withRows(diskFilesAt(database, join(root, path)));
  // Two machines can save the same thing under one name. Both saves then list the one file.
  const same = atPath.find(({ file }) => file.sha256 === sha256 || file.sha256 === editedSha256);
  if (same) return same;
  const elsewhere = database.all<DiskFile>(
    "SELECT * FROM diskFiles WHERE sha256 = ? AND state = 'present' AND +path > ? AND +path < ? LIMIT 100",
    editedSha256 ?? sha256,
    ...rangeInside(root),
  );
  return withRows(elsewhere).find(({ row }) => isStandIn(row)) ?? atPath.find(({ row }) => isFound(row));
}

/** An entry that was made from a file alone. */
function isStandIn(row: EntryRow): boolean {
  const isPage = /\.(?:html|md)$/.test(filesOf(row)[0]?.path ?? '');
  return (
    isFound(row) ||
    ((isPage || JSON.parse(row.source).type === 'unknown') &&
      row.fileType === null &&
      filesOf(row).every(
        ({ foreign, received, savedSha256 }) => foreign && !received && savedSha256 === undefined,
      ))
  );
}

/** False for a hidden path, for SmrtHub's own folders, and for a path through a link. */
function isReachedByIndexing(context: FollowContext, space: FollowedSpace, path: string): boolean {
  if (!isIndexable(context, space, path)) return false;
  for (let folder = dirname(path); folder.length > space.root.length; folder = dirname(folder)) {
    try {
      return (
        realpathSync.native(folder).normalize() ===
        join(space.mount?.realRoot ?? '', relative(space.root, folder)).normalize()
      );
    } catch {
      // It has not arrived yet, so the folder above it decides.
    }
  }
  return true;
}

function isRealFolder(path: string): boolean {
  try {
    return lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}
