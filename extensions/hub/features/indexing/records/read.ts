import { join } from 'node:path';
import { parseRecord, type SaveRecord, type SpaceRecord, type TagsRecord } from '#core/spaces/records.ts';
import { normaliseTags } from '#core/tags.ts';
import { wasErased } from '../../../store/archive/chain.ts';
import type { Database } from '../../../store/archive/database.ts';
import { isInside } from '../../../store/archive/disk-files.ts';
import { findEntry, reviseEntry, setTags } from '../../../store/archive/entries.ts';
import { markForgotten } from '../../../store/archive/forgotten-files.ts';
import { type EntryRow, filesOf, presentFilesOf, tagsOf } from '../../../store/archive/rows.ts';
import { queueForPublishing } from '../../../store/archive/unpublished.ts';
import { linesOf, listRecordFiles, type RecordFile } from '../../../store/spaces/record-files.ts';
import type { FollowContext } from '../context.ts';
import { digestOfLine, latestTags, linesAbout, type RecordLine } from './lines.ts';

export interface RecordsRead {
  /** The files that had changed. */
  files: RecordFile[];
  /** The fingerprints of files that were forgotten on some machine. */
  marks: string[];
}

const batchLines = 100;

/** Notes what is new or gone in a space's records of saves. Reading a line twice changes nothing. */
export async function readRecords(
  { archive: { database }, pace }: FollowContext,
  root: string,
): Promise<RecordsRead> {
  const stamps = new Map(
    database
      .all<{ name: string; stamp: string }>('SELECT name, stamp FROM recordFiles WHERE root = ?', root)
      .map(({ name, stamp }) => [name, stamp]),
  );
  const result: RecordsRead = { files: [], marks: [] };

  function dropLines(name: string, kept: Set<string>): void {
    const sql = 'SELECT number, digest, id FROM recordLines WHERE root = ? AND file = ?';
    for (const { number, digest, id } of database.all<RecordLine>(sql, root, name)) {
      if (kept.has(digest)) continue;
      database.run('DELETE FROM recordLines WHERE number = ?', number);
      // If the line was this installation's, it is written again.
      if (id) queueForPublishing(database, id);
    }
  }

  for (const file of listRecordFiles(root).files) {
    const isCurrent = stamps.get(file.name) === file.stamp;
    stamps.delete(file.name);
    if (isCurrent) continue;
    const lines = new Map(
      (file.topic === 'saves' ? linesOf(file) : []).map((line) => [digestOfLine(line), line]),
    );
    const all = new Set(lines.keys());
    const sql = 'SELECT digest FROM recordLines WHERE root = ? AND file = ?';
    for (const { digest } of database.all<RecordLine>(sql, root, file.name)) lines.delete(digest);
    const added = [...lines.values()];
    for (let start = 0; start < added.length; start += batchLines) {
      await pace();
      database.transaction('quick', () => {
        for (const line of added.slice(start, start + batchLines)) {
          const record = noteLine(database, root, file.name, line);
          if (record?.kind === 'forget') result.marks.push(...record.marks);
        }
      });
    }
    database.transaction('quick', () => {
      dropLines(file.name, all);
      database.run('REPLACE INTO recordFiles VALUES (?, ?, ?)', root, file.name, file.stamp);
    });
    result.files.push(file);
  }
  for (const name of stamps.keys())
    database.transaction('quick', () => {
      dropLines(name, new Set());
      database.run('DELETE FROM recordFiles WHERE root = ? AND name = ?', root, name);
    });
  return result;
}

function noteLine(database: Database, root: string, file: string, line: string): SpaceRecord | undefined {
  const parsed = parseRecord(line);
  const record =
    parsed?.kind === 'save' || parsed?.kind === 'tags' || parsed?.kind === 'forget' ? parsed : undefined;
  const earlier = record ? linesAbout(database, root, record.id) : [];
  const number = database.run(
    'INSERT INTO recordLines (root, file, digest, kind, id) VALUES (?, ?, ?, ?, ?)',
    root,
    file,
    digestOfLine(line),
    record?.kind ?? 'invalid',
    record?.id ?? '',
  );
  if (!record) return undefined;
  const row = findEntry(database, record.id);
  if (
    record.kind === 'forget' ||
    earlier.some(({ kind }) => kind === 'forget') ||
    (!row && wasErased(database, record.id))
  ) {
    database.run(
      'UPDATE recordLines SET body = NULL, path = NULL, sha256 = NULL WHERE id = ? AND +root = ? AND kind != ?',
      record.id,
      root,
      'forget',
    );
    if (record.kind === 'forget' && record.marks.length > 0) {
      database.run('UPDATE recordLines SET body = ? WHERE number = ?', line, number);
      markForgotten(database, record.marks);
    }
    queueForPublishing(database, record.id);
  } else if (record.kind === 'tags') {
    database.run('UPDATE recordLines SET body = ? WHERE number = ?', line, number);
    if (row && isSaveIn(row, root))
      applyTags(database, row, latestTags(earlier), latestTags(linesAbout(database, root, row.id)));
  } else if (!row) {
    const [first] = record.files;
    database.run(
      "UPDATE recordLines SET body = NULL, path = NULL, sha256 = NULL WHERE id = ? AND +root = ? AND kind = 'save'",
      record.id,
      root,
    );
    database.run(
      'UPDATE recordLines SET body = ?, path = ?, sha256 = ? WHERE number = ?',
      line,
      join(root, first?.path ?? ''),
      first?.editedSha256 ?? first?.sha256 ?? null,
      number,
    );
  } else if (isSaveIn(row, root)) applyRepeats(database, row, record);
  return record;
}

/** A space's records speak only for the saves in that space. */
export function isSaveIn(row: EntryRow, root: string): boolean {
  return (
    row.salt !== null && [...filesOf(row), ...presentFilesOf(row)].some(({ path }) => isInside(path, root))
  );
}

/** Tags that were changed here since the last record are kept, and published as newer still. */
function applyTags(database: Database, row: EntryRow, before?: TagsRecord, latest?: TagsRecord): void {
  const [own, previous, wanted] = [tagsOf(row), before?.tags ?? [], latest?.tags ?? []]
    .map(normaliseTags)
    .map(String);
  if (own === previous && own !== wanted) setTags(database, row, normaliseTags(latest?.tags ?? []));
}

function applyRepeats(database: Database, row: EntryRow, { again = [] }: SaveRecord): void {
  const [first, ...others] = filesOf(row);
  if (first?.received && (again.at(-1)?.at ?? 0) > (first.again?.at(-1)?.at ?? 0))
    reviseEntry(database, row, { files: [{ ...first, again }, ...others], space: row.space });
}
