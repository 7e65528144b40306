import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Content } from '#core/clips/clip.ts';
import { describeSource } from '#core/clips/source.ts';
import type { ExportLine } from '#core/entries.ts';
import { HubError } from '#core/errors.ts';
import type { ImportReport } from '#core/protocol/methods/archive.ts';
import { maxTags, normaliseTags } from '#core/tags.ts';
import type { CallContext } from '../../base/handlers.ts';
import { type Archive, describeClip } from '../../store/archive/archive.ts';
import {
  contentOf,
  entriesWithIdentity,
  findEntry,
  insertEntry,
  type NewEntry,
  setExpiry,
  setTags,
} from '../../store/archive/entries.ts';
import type { StagedText } from '../../store/archive/long-texts.ts';
import { lastSeq, placeByDate } from '../../store/archive/place-by-date.ts';
import { tagsOf } from '../../store/archive/rows.ts';
import { snippetFields } from '../../store/archive/snippets.ts';
import type { ImportSource } from './import-source.ts';

interface Imported {
  entry: NewEntry;
  content: Content;
  staged?: StagedText;
}

// A batch is small enough that the hub still catches copies during an import.
const batchCharacters = 100_000;
const maxReportedErrors = 100;

/**
 * Imports entries. A bad one is reported and skipped. Existing entries are skipped too, so a second run
 * is safe.
 */
export async function importEntries(
  archive: Archive,
  source: ImportSource,
  context: CallContext,
): Promise<ImportReport> {
  const report: ImportReport = { imported: 0, duplicates: 0, withheld: 0, failed: 0, errors: [] };
  let batch: Imported[] = [];
  let characters = 0;
  let number = 0;

  function flush(): void {
    try {
      const added = archive.database.transaction(
        'quick',
        () => batch.filter((item) => addUnlessPresent(archive, item)).length,
      );
      report.imported += added;
      report.duplicates += batch.length - added;
    } finally {
      for (const { staged } of batch) staged?.discard();
      [batch, characters] = [[], 0];
    }
  }

  await archive.backup.historyRestored();
  const lastBefore = lastSeq(archive.database);
  const expiryStart = archive.clock.expiryStart();
  for await (const read of source) {
    number++;
    if (characters > batchCharacters) {
      flush();
      context.progress({ done: number });
      await yieldToEventLoop();
      context.signal.throwIfAborted();
    }
    try {
      const line = await read();
      if (line === 'withheld') report.withheld++;
      if (typeof line !== 'object') continue;
      const item = toEntry(line, expiryStart);
      if (item.entry.name !== undefined) refuseIfNameIsTaken(archive, batch, item.entry);
      const isCopy = item.entry.kind === 'history' && item.entry.name === undefined;
      batch.push({
        ...item,
        staged: isCopy ? await archive.database.longTexts.stage(item.content) : undefined,
      });
      characters += 300 + line.text.length + (line.html?.length ?? 0) + (line.picture?.base64.length ?? 0);
    } catch (error) {
      if (!(error instanceof HubError)) throw error;
      if (++report.failed <= maxReportedErrors)
        report.errors.push({ line: number, code: error.code, message: error.message });
    }
  }
  flush();
  await placeByDate(archive.database, lastBefore);
  archive.database.sync();
  archive.changed.emit();
  await archive.backup.update();
  return report;
}

function toEntry(line: ExportLine, expiryStart: number): Imported {
  const content = contentOfLine(line);
  const files = (line.files ?? []).map((file) => (typeof file === 'string' ? { path: file } : file));
  const kind = line.kind ?? 'history';
  // An export may hold a copy of a lone tab, or of a formula that has only markup.
  const isEmpty = (line.formatVersion ? line.text : line.text.trim()) === '';
  if (kind === 'history' && !line.picture && isEmpty)
    throw new HubError('invalid_input', 'Its "text" is empty.');
  const source =
    line.source && typeof line.source === 'object'
      ? line.source
      : describeSource({ appNames: line.source ? [line.source] : [], url: line.url ?? '' });
  const described = describeClip({ content, source, at: timeOf(line.at) });
  const entry: NewEntry = {
    ...described,
    id: typeof line.id === 'string' && /^[\da-f]{16}$/.test(line.id) ? line.id : undefined,
    kind,
    type: line.type ?? described.type,
    title: line.title?.slice(0, 1000) || described.title,
    // A saved picture has no text or pixels in the export, so its file's hash identifies it.
    identity: line.text === '' && !line.picture ? `file:${files[0]?.sha256 ?? line.id}` : described.identity,
    fileType: line.fileType ?? undefined,
    recognisedText: line.recognisedText ?? undefined,
    files,
    space: line.space ?? undefined,
    tags: normaliseTags(line.tags ?? []),
    uses: line.uses ?? undefined,
    // An imported entry expires only if the line says `pinned: false`, and its age is then counted from now.
    expiresFrom: kind === 'history' && line.pinned === false ? expiryStart : undefined,
  };
  const isSnippet = kind === 'history' && content.type === 'text' && line.name?.trim();
  return { entry: isSnippet ? { ...entry, ...snippetFields(isSnippet) } : entry, content };
}

function contentOfLine({ picture, type, kind, text, html }: ExportLine): Content {
  if (picture)
    return {
      type: 'picture',
      picture: { mediaType: picture.mediaType, bytes: Buffer.from(picture.base64, 'base64') },
    };
  if (type === 'files' && kind !== 'saved') return { type, paths: text.split('\n') };
  return { type: 'text', text, html: html ?? undefined };
}

function timeOf(at: ExportLine['at']): number {
  if (at === undefined || at === null) return Date.now();
  // Unix time in seconds stays below this until the year 5138.
  const time = typeof at === 'number' ? new Date(at < 1e11 ? at * 1000 : at).getTime() : parseDate(at);
  if (Number.isNaN(time))
    throw new HubError('invalid_input', 'Its "at" is not a time. Write it as 2026-03-09T14:05:00Z.');
  return time;
}

/** A date without a time zone is local time, as in a search. */
function parseDate(text: string): number {
  const [, day = '', time] = /^(\d{4}-\d\d(?:-\d\d)?)(.*)/.exec(text.trim()) ?? [];
  // JavaScript would take 30 February for a day in March.
  return new Date(day).toJSON()?.startsWith(day) ? Date.parse(day + (time || 'T00:00')) : Number.NaN;
}

/** A snippet is identified by its name, so another text under that name would pass for a duplicate. */
function refuseIfNameIsTaken({ database }: Archive, batch: Imported[], { identity, text }: NewEntry): void {
  const [stored] = entriesWithIdentity(database, identity);
  const namesake = stored
    ? contentOf(database, stored)
    : batch.find(({ entry }) => entry.identity === identity)?.entry;
  if (namesake && namesake.text.toWellFormed() !== text.toWellFormed())
    throw new HubError('invalid_input', 'A snippet with another text has its "name". Change either name.');
}

function addUnlessPresent({ database, pictures }: Archive, { entry, content, staged }: Imported): boolean {
  if (entry.id && findEntry(database, entry.id)) return false;
  // The same content can be saved twice, but appears in history only once.
  const duplicates = entriesWithIdentity(database, entry.identity);
  const duplicate = duplicates.find(
    ({ kind }) => !entry.id || (kind === 'history' && entry.kind === 'history'),
  );
  if (duplicate) {
    // The existing entry takes the line's tags, and its pin.
    const tags = normaliseTags([...tagsOf(duplicate), ...(entry.tags ?? [])]).slice(0, maxTags);
    const row = tags.length > tagsOf(duplicate).length ? setTags(database, duplicate, tags) : duplicate;
    if (row.expiresFrom && entry.expiresFrom === undefined) setExpiry(database, row, null);
    return false;
  }
  if (content.type === 'picture' && entry.kind === 'history') pictures.write(entry.identity, content.picture);
  staged?.commit(entry.identity);
  insertEntry(database, { ...entry, ...staged?.fields });
  return true;
}
