import { randomBytes } from 'node:crypto';
import { baseName, extensionOf } from '#core/clips/clip.ts';
import type { PictureType } from '#core/clips/picture.ts';
import { hostOf, type Source } from '#core/clips/source.ts';
import { findFileType } from '#core/detection/types.ts';
import type { EntryKind, EntryType, SavedFile } from '#core/entries.ts';
import { HubError } from '#core/errors.ts';
import { fold } from '#core/search/fold.ts';
import { indexTokens, labelToken } from '#core/search/grams.ts';
import { appendRecord, type ChainRecord, digestOf } from './chain.ts';
import type { Database } from './database.ts';
import { type ContentRow, type EntryRow, filesOf } from './rows.ts';
import { markRead, markUnread } from './unread.ts';

// The rows of an entry and its index tokens change together. Callers hold the transaction.

export interface NewEntry {
  id?: string;
  kind: EntryKind;
  type: EntryType;
  at: number;
  /** Left out for what never expires. */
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
}

export function insertEntry(database: Database, entry: NewEntry): { row: EntryRow; record?: ChainRecord } {
  const { source, files = [] } = entry;
  const [text, html] = [entry.text.toWellFormed(), entry.html?.toWellFormed() ?? null];
  const columns = {
    id: entry.id ?? randomBytes(8).toString('hex'),
    kind: entry.kind,
    type: entry.type,
    at: entry.at,
    expiresFrom: entry.expiresFrom ?? null,
    identity: entry.identity,
    app: fold(source.app),
    site: hostOf(source.path),
    labels: labelsOf(entry).join(' '),
    space: entry.space ?? null,
    pictureType: entry.pictureType ?? null,
    fileType: entry.fileType ?? null,
    salt: entry.kind === 'saved' ? randomBytes(16).toString('hex') : null,
    title: entry.title.toWellFormed(),
    source: JSON.stringify(source),
    files: JSON.stringify(files),
  };
  const names = Object.keys(columns);
  const seq = database.run(
    `INSERT INTO entries (${names}) VALUES (${names.map(() => '?')})`,
    ...Object.values(columns),
  );
  const row = { seq, ...columns };

  const folded = foldedOf({ ...entry, text }, files);
  database.run(
    'INSERT INTO contents VALUES (?, ?, ?, ?, ?)',
    seq,
    folded,
    text,
    entry.recognisedText ?? null,
    html,
  );
  database.run('INSERT INTO grams (rowid, tokens) VALUES (?, ?)', seq, tokensOf(folded, row));
  // A page is two files; any more are its pictures.
  const mayHoldMore =
    entry.type === 'picture' || (entry.type === 'files' && entry.kind === 'saved') || files.length > 2;
  if (mayHoldMore && entry.recognisedText === undefined) markUnread(database, row);
  if (entry.kind !== 'saved') return { row };
  return { row, record: appendRecord(database, 'save', row.id, digestOf(row, { text, html })) };
}

/** It lies outside the hash chain, so it can come after the save. */
export function setRecognisedText(database: Database, row: EntryRow, given: string): void {
  const recognisedText = given.toWellFormed();
  const { text } = contentOf(database, row);
  const folded = foldedOf(
    { text, recognisedText, title: row.title, source: JSON.parse(row.source) },
    filesOf(row),
  );
  unindex(database, row);
  database.run(
    'UPDATE contents SET folded = ?, recognisedText = ? WHERE seq = ?',
    folded,
    recognisedText,
    row.seq,
  );
  database.run('INSERT INTO grams (rowid, tokens) VALUES (?, ?)', row.seq, tokensOf(folded, row));
}

export function deleteEntry(database: Database, row: EntryRow): void {
  markRead(database, row);
  unindex(database, row);
  database.run('DELETE FROM contents WHERE seq = ?', row.seq);
  database.run('DELETE FROM entries WHERE seq = ?', row.seq);
}

export function findEntry(database: Database, id: string): EntryRow | undefined {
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

export function contentOf(database: Database, { seq }: EntryRow): Omit<ContentRow, 'folded'> {
  const content = database.one<ContentRow>(
    'SELECT text, recognisedText, html FROM contents WHERE seq = ?',
    seq,
  );
  return content ?? { text: '', recognisedText: null, html: null };
}

/** An index without content forgets a row only when it is told the row's tokens again. */
function unindex(database: Database, row: EntryRow): string {
  const folded = database.one<ContentRow>('SELECT folded FROM contents WHERE seq = ?', row.seq)?.folded ?? '';
  database.run(
    "INSERT INTO grams (grams, rowid, tokens) VALUES ('delete', ?, ?)",
    row.seq,
    tokensOf(folded, row),
  );
  return folded;
}

function foldedOf(
  {
    text,
    recognisedText = '',
    title,
    source,
  }: Pick<NewEntry, 'text' | 'recognisedText' | 'title' | 'source'>,
  files: SavedFile[],
): string {
  const about = [title, ...sourceWords(source), ...files.map(({ path }) => baseName(path))];
  return fold([text, recognisedText, ...new Set(about)].join(' '));
}

function tokensOf(folded: string, row: EntryRow): string {
  return `${indexTokens(folded).join(' ')} ${row.labels}`;
}

function labelsOf({ kind, type, fileType, text, html, space, files = [] }: NewEntry): string[] {
  const types: string[] = [kind, type, ...files.map(({ path }) => extensionOf(path).slice(1))];
  const detected = findFileType(fileType ?? '');
  if (detected && detected.extension !== '.txt')
    types.push(detected.group, fold(detected.label), detected.extension.slice(1));
  if (html) types.push('html');
  if (text.length < 4096 && /^\s*https?:\/\/\S+\s*$/.test(text)) types.push('link');
  const labels = [...new Set(types)].filter(Boolean).map((name) => labelToken('type', name));
  return space ? [...labels, labelToken('space', fold(space))] : labels;
}

function sourceWords(source: Source): string[] {
  if (source.type === 'unknown' && source.name === 'Unknown') return [];
  const words = [source.name, source.path, source.app === 'unknown' ? '' : source.app];
  try {
    // People search for an address as the browser shows it.
    return [...words, decodeURI(source.path)];
  } catch {
    return words;
  }
}
