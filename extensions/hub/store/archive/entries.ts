import { randomBytes } from 'node:crypto';
import type { PictureType } from '#core/clips/picture.ts';
import type { Source } from '#core/clips/source.ts';
import type { EntryKind, EntryType, SavedFile } from '#core/entries.ts';
import { HubError } from '#core/errors.ts';
import { labelToken } from '#core/search/ngrams.ts';
import { appendRecord, type ChainRecord, digestOf, lastPosition } from './chain.ts';
import type { Database } from './database.ts';
import { listFiles, unlistFiles } from './disk-files.ts';
import { queueForExtraction, removeFromExtractionQueue } from './extraction-queue.ts';
import { addToIndex, removeFromIndex } from './gram-index.ts';
import { noteGrowth } from './history-size.ts';
import type { Queries } from './queries.ts';
import {
  type ContentRow,
  type DiskView,
  diskViewOf,
  type EntryRow,
  filesOf,
  insertRowSql,
  isFound,
  presentFilesOf,
  type StoredEntry,
  tagsOf,
} from './rows.ts';
import { foldedOf, labelsOf, sourceColumns } from './search-terms.ts';
import { queueForPublishing } from './unpublished.ts';

// These functions change an entry's rows and index tokens together. The caller must hold a transaction.

export interface NewEntry {
  id?: string;
  kind: EntryKind;
  type: EntryType;
  at: number;
  /** Omitted for an entry that never expires. */
  expiresFrom?: number;
  identity: string;
  title: string;
  source: Source;
  text: string;
  html?: string;
  recognisedText?: string;
  pictureType?: PictureType;
  fileType?: string;
  files?: SavedFile[];
  space?: string;
  tags?: string[];
  name?: string;
  uses?: number;
  usedAt?: number;
  longBytes?: number;
  /** For a long copy, whether its file has markup. */
  hasHtml?: boolean;
  /** A file that was found in a space gets no record in the hash chain. */
  isFound?: boolean;
}

const pageRecords = 500;

export function insertEntry(database: Database, entry: NewEntry): { row: EntryRow; record?: ChainRecord } {
  const { source, files = [] } = entry;
  const [space = null, fileType = null] = [entry.space?.toWellFormed(), entry.fileType?.toWellFormed()];
  const [text, html] = [entry.text.toWellFormed(), entry.html?.toWellFormed() ?? null];
  const [tags, name] = [JSON.stringify(entry.tags ?? []), entry.name?.toWellFormed() ?? null];
  const columns = {
    id: entry.id ?? randomBytes(8).toString('hex'),
    kind: entry.kind,
    type: entry.type,
    at: entry.at,
    expiresFrom: entry.expiresFrom ?? null,
    identity: entry.identity,
    ...sourceColumns(source, files),
    labels: labelsOf({ ...entry, text, html, files, space, fileType, tags, name }).join(' '),
    space,
    pictureType: entry.pictureType ?? null,
    fileType,
    salt: entry.kind === 'saved' && !entry.isFound ? newSalt() : null,
    title: entry.title.toWellFormed(),
    source: JSON.stringify(source),
    files: JSON.stringify(files),
    tags,
    name,
    uses: entry.uses ?? 0,
    usedAt: entry.usedAt ?? null,
    longBytes: entry.longBytes ?? null,
  };
  const row = storeEntry(database, { ...columns, text, html, recognisedText: entry.recognisedText ?? null });
  if (entry.kind === 'saved') listFiles(database, row.id, files);
  if (row.salt === null) return { row };
  return { row, record: appendRecord(database, 'save', row.id, digestOf(row, { text, html })) };
}

/** Writes an entry's rows without adding a chain record. An entry with no `seq` becomes the newest. */
function storeEntry(database: Queries, stored: Omit<StoredEntry, 'seq'> & { seq?: number }): EntryRow {
  const { text, recognisedText, html, seq = null, ...rest } = stored;
  const columns = { seq, ...rest };
  const row = { ...columns, seq: database.run(insertRowSql('entries', columns), ...Object.values(columns)) };
  const folded = foldedOf(row, stored);
  database.run('INSERT INTO contents VALUES (?, ?, ?, ?, ?)', row.seq, folded, text, recognisedText, html);
  addToIndex(database, row, folded);
  // These entries may hold text that only extraction can find. A saved page has two files, plus its pictures.
  const needsExtraction =
    row.type === 'picture' || (row.type === 'files' && row.kind === 'saved') || filesOf(row).length > 2;
  if (needsExtraction && recognisedText === null) queueForExtraction(database, row);
  if (row.kind === 'history')
    noteGrowth(database, row.longBytes ?? Buffer.byteLength(text) + Buffer.byteLength(html ?? ''));
  if (row.salt !== null) queueForPublishing(database, row.id);
  noteChange(database, row);
  return row;
}

/** Stores an entry under its original `seq` if that is free, or else as the newest. */
export function storeInOldPlace(database: Queries, { seq, ...entry }: StoredEntry): EntryRow {
  const isTaken = database.one('SELECT 1 FROM entries WHERE seq = ?', seq);
  if (entry.kind === 'saved') listFiles(database, entry.id, filesOf(entry));
  return storeEntry(database, isTaken ? entry : { seq, ...entry });
}

/** Recognised text is not covered by the hash chain, so it can be added after the save. */
export function setRecognisedText(database: Database, row: EntryRow, given: string): void {
  replaceEntry(database, row, { recognisedText: given.toWellFormed() });
}

export function setExpiry(database: Database, row: EntryRow, expiresFrom: number | null): void {
  database.run('UPDATE entries SET expiresFrom = ? WHERE seq = ?', expiresFrom, row.seq);
  noteChange(database, row);
}

/** Tags are not covered by the hash chain, so a save's can change. A found file is recorded, so that it keeps them. */
export function setTags(database: Database, row: EntryRow, given: string[]): EntryRow {
  return replaceEntry(database, isFound(row) ? recordFound(database, row) : row, {
    tags: JSON.stringify(given),
  });
}

/** Adds a found file to the hash chain as it is now. */
export function recordFound(database: Database, row: EntryRow): EntryRow {
  const recorded = { ...row, salt: newSalt() };
  database.run('UPDATE entries SET salt = ? WHERE seq = ?', recorded.salt, row.seq);
  noteChange(database, row);
  appendRecord(database, 'save', row.id, digestOf(recorded, contentOf(database, row)));
  return recorded;
}

function newSalt(): string {
  return randomBytes(16).toString('hex');
}

export function recordUse(database: Database, row: EntryRow, at: number): void {
  database.run('UPDATE entries SET uses = uses + 1, usedAt = ? WHERE seq = ?', at, row.seq);
  noteChange(database, row);
}

/** What an entry takes over from the duplicate that it replaces. */
export function inheritedFrom(
  duplicate: EntryRow | undefined,
): Pick<NewEntry, 'id' | 'tags' | 'uses' | 'usedAt'> {
  if (!duplicate) return {};
  return {
    id: duplicate.id,
    tags: tagsOf(duplicate),
    uses: duplicate.uses,
    usedAt: duplicate.usedAt ?? undefined,
  };
}

/** Records changes to a save's files in the hash chain. */
export function reviseEntry(
  database: Database,
  row: EntryRow,
  { files, space }: { files: SavedFile[]; space: string | null },
): ChainRecord {
  const places = (list: SavedFile[]): string =>
    JSON.stringify(list.map(({ path, sha256 }) => [path, sha256]));
  const isRelisted = places(files) !== places(filesOf(row));
  if (isRelisted) listFiles(database, row.id, files);
  const revised = replaceEntry(database, row, {
    files: JSON.stringify(files),
    space,
    ...sourceColumns(JSON.parse(row.source), files),
    ...(isRelisted && { disk: null }),
  });
  return appendRecord(database, 'revise', row.id, digestOf(revised, contentOf(database, revised)));
}

/**
 * Shows a save's files as they are on the disk, and leaves its record as it is. A `recognisedText` of null queues
 * them for extraction again. Returns false if nothing changed.
 */
export function showOnDisk(
  database: Database,
  row: EntryRow,
  view: DiskView,
  reread?: { recognisedText: string | null },
): boolean {
  const json = JSON.stringify(view);
  const disk = json === JSON.stringify(diskViewOf({ ...row, disk: null })) ? null : json;
  // An earlier version may have given the entry fewer labels.
  const isCurrent =
    disk === (row.disk ?? null) && row.labels === currentLabels({ ...row, ...contentOf(database, row) });
  if (isCurrent && !reread) return false;
  replaceEntry(database, row, { disk, ...reread });
  return true;
}

function replaceEntry(database: Database, row: EntryRow, changes: Partial<StoredEntry>): EntryRow {
  const entry = { ...row, ...contentInDatabase(database, row), ...changes };
  deleteRows(database, row);
  return storeEntry(database, { ...entry, labels: currentLabels(entry) });
}

function currentLabels(entry: StoredEntry): string {
  const [source, files] = [JSON.parse(entry.source), [...filesOf(entry), ...presentFilesOf(entry)]];
  // A long copy's markup is in its file, so only its labels show that it has any.
  const hasHtml = entry.labels.split(' ').includes(labelToken('type', 'html')) && entry.longBytes !== null;
  return labelsOf({ ...entry, source, files, hasHtml, space: diskViewOf(entry).space }).join(' ');
}

/** Makes an entry the newest, and changes nothing else about it. */
export function moveToTop(database: Database, row: EntryRow): void {
  replaceEntry(database, row, { seq: undefined });
}

export function deleteEntry(database: Database, row: EntryRow): void {
  if (row.kind === 'saved') unlistFiles(database, row.id);
  deleteRows(database, row);
}

function deleteRows(database: Database, row: EntryRow): void {
  removeFromExtractionQueue(database, row);
  removeFromIndex(database, row);
  database.run('DELETE FROM contents WHERE seq = ?', row.seq);
  database.run('DELETE FROM entries WHERE seq = ?', row.seq);
  noteChange(database, row);
}

/** Logs a change for the automatic backup. A SQL trigger would make FTS5 flush its buffer for every entry. */
function noteChange(database: Queries, { seq }: EntryRow): void {
  database.run('INSERT INTO changes (seq) VALUES (?)', seq);
}

export function findEntry(database: Queries, id: string): EntryRow | undefined {
  return database.one<EntryRow>('SELECT * FROM entries WHERE id = ?', id);
}

export function requireEntry(database: Database, id: string): EntryRow {
  const row = findEntry(database, id);
  if (!row) throw new HubError('not_found', 'No entry has that id. Find one with "smrthub search".');
  return row;
}

export function entriesWithIdentity(database: Database, identity: string): EntryRow[] {
  return database.all<EntryRow>('SELECT * FROM entries WHERE identity = ?', identity);
}

/** Yields each save that has a record later in the chain than `position`. */
export function* savesAfter(database: Database, position: number): Generator<EntryRow> {
  const seen = new Set<string>();
  const last = lastPosition(database);
  for (let after = position; after < last; after += pageRecords) {
    for (const row of database.all<EntryRow>(
      `SELECT entries.* FROM records CROSS JOIN entries ON id = entryId
       WHERE position > ? AND position <= ? AND kind = 'saved' ORDER BY position`,
      after,
      Math.min(after + pageRecords, last),
    )) {
      if (!seen.has(row.id)) yield row;
      seen.add(row.id);
    }
  }
}

/** The last chain record of each save, which is the one that the save must match. */
export function lastRecordsById(database: Queries): Map<string, ChainRecord> {
  const records = database.all<ChainRecord>('SELECT entryId, action, digest FROM records ORDER BY position');
  return new Map(records.map((record) => [record.entryId, record]));
}

/** An entry's whole content. If a long copy's file is lost, the text that is left says so. */
export function contentOf(database: Database, row: EntryRow): Omit<ContentRow, 'folded'> {
  const content = contentInDatabase(database, row);
  if (row.longBytes === null) return content;
  const lost = { text: `${content.text}\n[The rest of this copy is lost: its file is missing or damaged.]` };
  return { ...content, ...(database.longTexts.read(row.identity, row.longBytes) ?? lost) };
}

function contentInDatabase(database: Database, { seq }: EntryRow): Omit<ContentRow, 'folded'> {
  const content = database.one<ContentRow>(
    'SELECT text, recognisedText, html FROM contents WHERE seq = ?',
    seq,
  );
  return content ?? { text: '', recognisedText: null, html: null };
}
