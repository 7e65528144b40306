import { relative, sep } from 'node:path';
import { parseRecord, recordLine, type SaveRecord } from '#core/spaces/records.ts';
import { wasErased } from '../../../store/archive/chain.ts';
import { isInside } from '../../../store/archive/disk-files.ts';
import { findEntry } from '../../../store/archive/entries.ts';
import { legalHoldTest } from '../../../store/archive/held-entries.ts';
import { diskViewOf, type EntryRow, filesOf, presentFilesOf, tagsOf } from '../../../store/archive/rows.ts';
import {
  endsWithWholeLine,
  linesOf,
  listRecordFiles,
  type RecordFile,
} from '../../../store/spaces/record-files.ts';
import { currentWriter, ensureWriter, ownWriters } from '../../../store/spaces/writer-id.ts';
import type { FollowContext } from '../context.ts';
import type { FollowedSpace } from '../presence.ts';
import { digestOfLine, latestTags, linesAbout } from './lines.ts';
import { appendLines, replaceLines } from './own-files.ts';
import { isSaveIn } from './read.ts';

export interface Unpublished {
  number: number;
  id: string;
  /** JSON of the fingerprints of a forgotten save's files. */
  marks: string | null;
}

// A sync tool sends a whole file for each change, and forgetting rewrites one, so a full file is left for the next.
const segmentBytes = 128 * 1024;

/** Whether a space's records have, or should have, anything to say of a save. */
export function concerns(
  { archive: { database } }: FollowContext,
  { root }: FollowedSpace,
  id: string,
): boolean {
  const row = findEntry(database, id);
  return (row !== undefined && isSaveIn(row, root)) || linesAbout(database, root, id).length > 0;
}

/** Brings this installation's lines about some saves up to date. Returns whether it wrote anything. */
export async function publishSaves(
  context: FollowContext,
  space: FollowedSpace,
  saves: Unpublished[],
): Promise<boolean> {
  const { paths, archive, presence } = context;
  const { database } = archive;
  const { root } = space;
  const own = ownWriters(paths);
  const added: string[] = [];
  const withdrawn = new Map<string, Set<string>>();

  for (const { id, marks } of saves) {
    const [row, lines] = [findEntry(database, id), linesAbout(database, root, id)];
    const isMarked = lines.some(({ kind }) => kind === 'forget');
    const isErased = !row && wasErased(database, id);
    const present = row ? presentFilesOf(row) : [];
    const isPrivate = presence
      .spaces()
      .some(
        (other) =>
          !other.sharing && (other.root === root || present.some(({ path }) => isInside(path, other.root))),
      );
    const hasLeft = present.length > 0 && !present.some(({ path }) => isInside(path, root));
    if (isErased && !isMarked && lines.length > 0)
      added.push(recordLine({ kind: 'forget', id, marks: JSON.parse(marks ?? '[]') }));
    if (isErased || isPrivate || hasLeft || (isMarked && !(row && legalHoldTest(paths, database)(row)))) {
      for (const { file, kind } of lines)
        if (kind !== 'forget' && own.some((writer) => file.startsWith(writer)))
          withdrawn.set(file, (withdrawn.get(file) ?? new Set()).add(id));
      continue;
    }
    if (!row || isMarked || !isSaveIn(row, root)) continue;
    const record = saveRecordOf(row, root);
    const line = record && recordLine(record);
    const last = lines.findLast(({ kind }) => kind === 'save');
    // A file that is moved back gives a line that is there already. Its hash finds the file all the same.
    if (line && parseRecord(line) && !lines.some(({ digest }) => digest === digestOfLine(line)))
      added.push(line);
    const { at = 0, tags = [] } = latestTags(lines) ?? {};
    if ((record || last) && String(tags) !== String(tagsOf(row)))
      added.push(recordLine({ kind: 'tags', id, at: Math.max(Date.now(), at + 1), tags: tagsOf(row) }));
  }
  if (added.length === 0 && withdrawn.size === 0) return false;

  // New lines come first, so that a forgotten save is never left with neither its record nor its mark.
  if (added.length > 0) await appendLines(root, openSegment(root, ensureWriter(paths)), added);
  for (const file of listRecordFiles(root).files) {
    const ids = withdrawn.get(file.name);
    if (!ids) continue;
    const kept = linesOf(file).filter((line) => {
      const record = parseRecord(line);
      return record?.kind === 'forget' || !ids.has(record?.id ?? '');
    });
    await replaceLines(root, file.name, kept);
  }
  return true;
}

/** Removes a line that a crash or a full disk cut short, since other machines wait for its end. */
export async function repairSegments(
  { paths }: FollowContext,
  root: string,
  files: RecordFile[],
): Promise<boolean> {
  const torn = files.filter(
    (file) => file.topic === 'saves' && file.writer === currentWriter(paths) && !endsWithWholeLine(file),
  );
  for (const file of torn) await replaceLines(root, file.name, linesOf(file).filter(parseRecord));
  return torn.length > 0;
}

function openSegment(root: string, writer: string): string {
  const segments = listRecordFiles(root).files.flatMap((file) => {
    const number = new RegExp(`^${writer}\\.saves\\.(\\d+)\\.ndjson$`).exec(file.name)?.[1];
    return number ? { file, number: Number(number) } : [];
  });
  const [last] = segments.sort((a, b) => b.number - a.number);
  const isOpen = last && last.file.bytes < segmentBytes && endsWithWholeLine(last.file);
  return isOpen ? last.file.name : `${writer}.saves.${(last?.number ?? 0) + 1}.ndjson`;
}

/** Undefined if nothing is known of the save beyond its files, or if another machine speaks for it. */
function saveRecordOf(row: EntryRow, root: string): SaveRecord | undefined {
  const recorded = filesOf(row);
  const source = JSON.parse(row.source);
  const wasSavedHere = recorded.some(({ foreign, savedSha256 }) => !foreign || savedSha256 !== undefined);
  // An earlier version marked an edited save as foreign, and only its detected type or its app shows what it was.
  if (recorded[0]?.received || !(wasSavedHere || row.fileType || source.app !== 'unknown')) return undefined;
  const view = diskViewOf(row).files;
  const files = recorded.flatMap(({ bytes, sha256: last, savedSha256, copied }, part) => {
    const now = view[part];
    if (!now || !isInside(now.path, root)) return [];
    const sha256 = savedSha256 || last;
    const path = relative(root, now.path).replaceAll(sep, '/');
    return { path, bytes, sha256, editedSha256: now.sha256 === sha256 ? undefined : now.sha256, copied };
  });
  if (files.length === 0) return undefined;
  const { id, at, type, fileType, title } = row;
  return {
    kind: 'save',
    id,
    at,
    type,
    fileType: fileType ?? undefined,
    title,
    source,
    again: recorded[0]?.again,
    files,
  };
}
