import { setFlagsFromString } from 'node:v8';
import type { FormatName } from '#core/documents/formats.ts';
import { HubError } from '#core/errors.ts';
import type { OcrMode } from '#core/providers/ocr-modes.ts';
import { plural } from '#core/text/measures.ts';
import { type BatchFile, readBatch } from '../../features/extraction/batch.ts';
import { createReader } from '../../features/extraction/client.ts';
import { doubtNote, type Extracted, pageLimitNote } from '../../features/extraction/extracted.ts';
import { expandFolders } from '../../features/extraction/folders.ts';
import { modelsFor } from '../../features/extraction/languages/installed.ts';
import { cloudOcrConfig } from '../../features/providers/cloud-ocr-config.ts';
import { requireSettings } from '../../store/settings/required.ts';
import { openSettings } from '../../store/settings/store.ts';
import type { Terminal } from '../terminal.ts';
import { resolveInput } from './inputs.ts';
import { interruptible } from './interruption.ts';
import { showProgress } from './progress-line.ts';

export interface ReadingOptions {
  lang?: string;
  password?: string;
  recursive?: boolean;
  /** Overrides the `cloudOcr.mode` setting. */
  mode?: OcrMode;
}

export interface ReadFile {
  file: string;
  /** Absent when the input came through a pipe. */
  path?: string;
  extracted: Extracted;
}

export interface Consumer {
  formats: FormatName[];
  /** Called once the inputs are known. The function that it returns receives each extracted file, in order. */
  begin(total: number): (read: ReadFile) => Promise<void>;
}

const namesShown = 5;

/** Extracts a command's inputs in a worker of its own, so that it neither needs the hub nor slows it. */
export function readInputs(
  terminal: Terminal,
  inputs: string[],
  { lang, password = process.env.SMRTHUB_PDF_PASSWORD, recursive = false, mode }: ReadingOptions,
  { formats, begin }: Consumer,
): Promise<void> {
  const { paths } = terminal;
  const settings = openSettings(paths, terminal.flags);
  const values = requireSettings(settings, /^localOcr/);
  for (const { message } of settings.resolved().problems) terminal.note(`smrthub: ${message}`);
  modelsFor(paths, lang ?? values['localOcr.languages']);

  const cloud = cloudOcrConfig({ paths, settings }, mode);

  // Pages only pass through this process, but V8 would grow its heap because of the allocation rate.
  setFlagsFromString('--semi-space-growth-factor=1');

  return interruptible(terminal, async (signal) => {
    const piped = new Set<string>();
    const resolved = new Map<string, BatchFile>();
    for (const file of new Set(inputs)) {
      try {
        const { path, unnamed } = await resolveInput(terminal, file, values['localOcr.maxFileBytes']);
        if (unnamed) piped.add(path);
        resolved.set(file, { file, path });
      } catch (error) {
        resolved.set(file, { file, path: '', error });
      }
    }
    const given = inputs.map((file) => resolved.get(file) as BatchFile);
    const { files, ignored } = await expandFolders(given, recursive, signal);
    if (ignored.length > 0) terminal.note(ignoredNote(ignored, recursive));
    if (files.length === 0)
      throw new HubError('not_found', 'There is no picture or document there. Check the folder.');

    const take = begin(files.length);
    const reader = createReader('normal', () => values['localOcr.idleSeconds']);
    let done = 0;
    const progress = (more = ''): void =>
      showProgress(done < files.length ? `Reading file ${done + 1} of ${files.length}${more}` : '');
    const onPage = (index: number, number: number, total: number): void => {
      if (index === done && total > 1) progress(`, page ${number} of ${total}`);
    };
    try {
      progress();
      const batch = readBatch(files, {
        reader,
        paths,
        settings,
        signal,
        formats,
        lang,
        password,
        cloud,
        onPage,
      });
      await terminal.forEachInput(batch, async ({ file, path, result }) => {
        showProgress('');
        done++;
        const extracted = await result;
        if (extracted.skippedPages > 0) terminal.note(`smrthub: ${file}: ${pageLimitNote(extracted)}`);
        if (extracted.cloudNote) terminal.note(`smrthub: ${file}: ${extracted.cloudNote}`);
        // Standard error that is not a terminal often ends in a log, which must hold no content.
        const doubt = doubtNote(extracted.doubt, { quotesWords: process.stderr.isTTY });
        if (doubt) terminal.note(`smrthub: ${file}: ${doubt}`);
        await take({ file, path: piped.has(path) ? undefined : path, extracted });
        progress();
      });
    } finally {
      reader.close();
    }
  });
}

function ignoredNote(names: string[], recursive: boolean): string {
  const listed = `${names.slice(0, namesShown).join(', ')}${names.length > namesShown ? ', …' : ''}`;
  const what = recursive
    ? 'of an unsupported kind'
    : 'of an unsupported kind, or folders without --recursive';
  return `smrthub: Skipped ${plural(names.length, 'entry', 'entries')} ${what}: ${listed}`;
}
