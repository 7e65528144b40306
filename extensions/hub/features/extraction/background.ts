import { lstat } from 'node:fs/promises';
import { headerBlocks } from '#core/documents/formats.ts';
import { hasCode } from '#core/errors.ts';
import { readHead } from '../../base/fs/file-info.ts';
import { isPlaceholder } from '../../base/fs/placeholders.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { findEntry, setRecognisedText } from '../../store/archive/entries.ts';
import { countAttempt, removeFromExtractionQueue } from '../../store/archive/extraction-queue.ts';
import { type EntryRow, presentFilesOf } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { reasonToKeepOut } from '../capture/text-rules.ts';
import type { Reader } from './client.ts';
import { extract, wholeBody } from './extracted.ts';
import { isDocument } from './file-kind.ts';
import { expandFolders } from './folders.ts';
import type { ReadSource } from './messages.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  logger: LoggerFactory;
  bulkReader: Reader;
}

/**
 * Reads an entry's pictures and documents for search. A damaged or unsupported file is skipped for good; after
 * any other failure, such as a disk that is not mounted, the entry waits for the next start.
 */
export async function readEntry(
  dependencies: Dependencies,
  row: EntryRow,
  signal: AbortSignal,
): Promise<void> {
  const { archive, bulkReader: reader, paths, settings } = dependencies;
  const { database } = archive;
  const log = dependencies.logger('hub');
  // Counted first, so that even a file that crashes the hub reaches the limit of attempts.
  countAttempt(database, row.id, 1);
  try {
    const texts: string[] = [];
    for (const source of await sourcesOfEntry(dependencies, row, signal)) {
      try {
        const extracted = await extract(source, { reader, paths, settings, signal, formats: [] });
        texts.push(...headerBlocks(extracted).map(({ text }) => text), wholeBody(extracted, 'txt'));
        extracted.close();
      } catch (error) {
        if (!hasCode(error, 'damaged', 'encrypted', 'unsupported', 'too_large', 'timed_out')) throw error;
        log.info('index.skipped', errorFields(error));
      }
    }
    const text = texts.filter(Boolean).join('\n\n');
    // It may have been forgotten, or saved, in the meantime.
    const current = findEntry(database, row.id);
    if (!current) return;
    // If its files have changed, it is in the queue again.
    if (current.files !== row.files || current.disk !== row.disk) return;
    const isExcluded =
      current.kind === 'history' && reasonToKeepOut(settings, text, 'recognised') !== undefined;
    database.transaction('quick', () => {
      if (text && !isExcluded) setRecognisedText(database, current, text);
      removeFromExtractionQueue(database, current);
    });
    if (text) archive.changed.emit();
    log.info('index.completed', { characters: text.length });
  } catch (error) {
    if (signal.aborted) countAttempt(database, row.id, -1);
    else log.warn('index.failed', errorFields(error));
  }
}

async function sourcesOfEntry(
  { archive, settings }: Dependencies,
  row: EntryRow,
  signal: AbortSignal,
): Promise<ReadSource[]> {
  if (row.kind === 'history') {
    const picture = archive.pictures.read(row);
    return picture ? [{ bytes: picture.bytes }] : [];
  }
  const saved = presentFilesOf(row).map(({ path }) => ({ file: path, path }));
  const sources: ReadSource[] = [];
  for (const { path } of (await expandFolders(saved, true, signal)).files) {
    // A link may lead out of the space, and reading a placeholder would download it.
    const stats = await lstat(path);
    const head = stats.isFile() && !isPlaceholder(path, stats) ? await readHead(path) : Buffer.alloc(0);
    if (isDocument(head, path)) sources.push({ path });
  }
  return sources.slice(0, settings.values()['localOcr.maxFilesPerRun']);
}
