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
  /** Only a save that the hash chain covers has one. */
  salt: string | null;
  title: string;
  /** JSON of a `Source`. */
  source: string;
  /** JSON of a list of `SavedFile`, as they were recorded. */
  files: string;
  /** JSON of a `DiskView`, if the files are no longer as recorded. Backups leave it out. */
  disk?: string | null;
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

/** A save's files as they are now: one item for each recorded file, which is null if that file is gone. */
export interface DiskView {
  files: (Pick<SavedFile, 'path' | 'bytes' | 'sha256'> | null)[];
  space: string | null;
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
  else for (const slice of slicesOf(identifyingText(content), hashedAtOnce)) yield void hash.update(slice);
  identities.set(content, hash.digest('base64url').slice(0, 27));
}

/** A copy of a drawn formula has only a space for its text, so its markup tells it from another. */
function identifyingText(content: Content): string {
  const text = textOf(content);
  return 'html' in content && content.html && !/\S/.test(text) ? text + content.html : text;
}

export function filesOf(row: Pick<EntryRow, 'files'>): SavedFile[] {
  return JSON.parse(row.files);
}

export function diskViewOf(row: Pick<EntryRow, 'files' | 'disk' | 'space'>): DiskView {
  if (row.disk) return JSON.parse(row.disk);
  return {
    files: filesOf(row).map(({ path, bytes, sha256 }) => ({ path, bytes, sha256 })),
    space: row.space,
  };
}

/** The files that an entry has on the disk now. Use these to open or show them, and `filesOf` as evidence. */
export function presentFilesOf(row: Pick<EntryRow, 'files' | 'disk' | 'space'>): SavedFile[] {
  if (!row.disk) return filesOf(row);
  const { files } = diskViewOf(row);
  return filesOf(row).flatMap((file, part) =>
    files[part] ? { ...file, sha256: undefined, ...files[part] } : [],
  );
}

/** A found file was met in a space. It is indexed for search, but the hash chain does not vouch for it. */
export function isFound({ kind, salt }: Pick<EntryRow, 'kind' | 'salt'>): boolean {
  return kind === 'saved' && salt === null;
}

/** Whether a file's content is known to differ from its record. */
export function isEdited(recorded: SavedFile, now: Pick<SavedFile, 'bytes' | 'sha256'>): boolean {
  return now.sha256 ? now.sha256 !== recorded.sha256 : now.bytes !== recorded.bytes;
}

function fileStateOf(row: EntryRow): Hit['fileState'] {
  if (row.kind !== 'saved') return undefined;
  const [recorded, { files }] = [filesOf(row), diskViewOf(row)];
  if (!files.some(Boolean)) return 'deleted';
  const isChanged = recorded.some((file, part) => {
    const now = files[part];
    return (
      !now || isEdited({ ...file, sha256: file.savedSha256 ?? file.sha256 }, now) || file.savedSha256 === ''
    );
  });
  return isChanged ? 'edited' : undefined;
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
    files: presentFilesOf(row).map(({ path }) => path),
    fileState: fileStateOf(row),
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
