import { createHash } from 'node:crypto';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type Content, textOf } from '#core/clips/clip.ts';
import type { PictureType } from '#core/clips/picture.ts';
import type { EntryKind, EntryType, Hit, SavedFile } from '#core/entries.ts';
import { slicesOf } from '#core/text/excerpt.ts';

export interface EntryRow {
  /** Numbers the entries in order of arrival. */
  seq: number;
  id: string;
  kind: EntryKind;
  type: EntryType;
  at: number;
  /** The time from which its age is counted for expiry. Null for saves and pinned entries. */
  expiresFrom: number | null;
  identity: string;
  /** The source app's name, folded for search. */
  app: string;
  site: string;
  /** The index tokens of the entry's type, space and tags. */
  labels: string;
  space: string | null;
  pictureType: PictureType | null;
  /** The id of the file type detected in the entry's text. */
  fileType: string | null;
  salt: string | null;
  title: string;
  /** JSON of a `Source`. */
  source: string;
  /** JSON of a list of `SavedFile`. */
  files: string;
  /** JSON of a list of strings. */
  tags: string;
  /** Only a snippet has a name. */
  name: string | null;
  /** How often it was copied again or put back on the clipboard, and when it was last put back. */
  uses: number;
  usedAt: number | null;
  /** The size of a long copy's text and markup, which are in a file. The entry's own text is then only the start. */
  longBytes: number | null;
}

export interface ContentRow {
  folded: string;
  text: string;
  recognisedText: string | null;
  html: string | null;
}

/** An entry without the data that can be recomputed. This is what a backup holds. */
export type StoredEntry = EntryRow & Omit<ContentRow, 'folded'>;

// A copy's identity is asked for several times, and hashing a large one takes a while.
const identities = new WeakMap<Content, string>();
const hashedAtOnce = 1024 * 1024;

/** A hash of the content. It is equal for two copies of the same thing, whatever their source or markup. */
export function identityOf(content: Content): string {
  if (!identities.has(content)) Array.from(hashing(content));
  return identities.get(content) as string;
}

/** Hashes a copy with pauses for the event loop, after which `identityOf` answers at once. */
export async function prepareIdentity(content: Content): Promise<void> {
  let steps = 0;
  for (const _ of hashing(content)) if (steps++ > 0) await yieldToEventLoop();
}

function* hashing(content: Content): Generator<void> {
  const hash = createHash('sha256').update(content.type === 'table' ? 'text' : content.type);
  if (content.type === 'picture')
    for (let { bytes } = content.picture; bytes.length > 0; bytes = bytes.subarray(hashedAtOnce))
      yield void hash.update(bytes.subarray(0, hashedAtOnce));
  else for (const slice of slicesOf(textOf(content), hashedAtOnce)) yield void hash.update(slice);
  identities.set(content, hash.digest('base64url').slice(0, 27));
}

export function filesOf(row: EntryRow): SavedFile[] {
  return JSON.parse(row.files);
}

export function tagsOf(row: Pick<EntryRow, 'tags'>): string[] {
  return JSON.parse(row.tags);
}

export function hitOf(row: EntryRow, snippet: string): Hit {
  return {
    id: row.id,
    kind: row.kind,
    type: row.type,
    fileType: row.fileType ?? undefined,
    title: row.title,
    snippet,
    source: JSON.parse(row.source),
    files: filesOf(row).map(({ path }) => path),
    at: new Date(row.at).toISOString(),
    pinned: row.kind === 'history' && row.expiresFrom === null,
    tags: tagsOf(row),
    name: row.name ?? undefined,
  };
}

export function insertRowSql(table: string, row: object): string {
  const names = Object.keys(row);
  return `INSERT INTO ${table} (${names}) VALUES (${names.map(() => '?')})`;
}
