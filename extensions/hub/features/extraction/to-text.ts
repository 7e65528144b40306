import { basename, dirname } from 'node:path';
import { extensionOf, type TextContent } from '#core/clips/clip.ts';
import type { Source } from '#core/clips/source.ts';
import { addTallies, type DoubtTally, emptyTally } from '#core/documents/doubt.ts';
import { tableClip } from '#core/documents/table-clip.ts';
import type { HubError } from '#core/errors.ts';
import type { TextOutcome } from '#core/protocol/extraction.ts';
import { plural } from '#core/text/measures.ts';
import { toHubError } from '../../base/failure.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { CloudOcrConfig } from '../providers/cloud-ocr-config.ts';
import type { Reader } from './client.ts';
import { extract, pageLimitNote, wholeBody } from './extracted.ts';
import type { JobControl, Jobs } from './jobs.ts';
import { doubtOf } from './languages/setup.ts';
import type { ReadSource } from './messages.ts';
import { heldBackNote, reportOutcome } from './outcome.ts';
import { writeOutput } from './output-file.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  notifyUser: NotifyUser;
  quickReader: Reader;
  jobs: Jobs;
}

export interface TextRequest {
  sources: ReadSource[];
  /** The source that the copied text is given. */
  source: Source;
  lang?: string;
  cloud?: CloudOcrConfig;
  /** A file to write in place of the clipboard. */
  out?: string;
}

export function extractToText(
  dependencies: Dependencies,
  request: TextRequest,
  context: CallContext,
): Promise<TextOutcome> {
  const { jobs, notifyUser } = dependencies;
  return jobs.run({ title: 'Extracting text', keep: false }, context, async (control) => {
    const started = performance.now();
    const { content, notes, doubt, isPartial } = await readAll(dependencies, request, control);
    // The odd number out of a picture in a missing language is not worth the picture that it would replace.
    const isMostlyForeign = doubt.foreignScript && doubt.unreadableRegions > content.text.length;
    const { type, text } = isMostlyForeign ? { ...content, text: '' } : content;
    const outcome: TextOutcome = {
      found: text ? type : 'nothing',
      characters: text.length,
      ...doubtOf(doubt),
    };
    if (notes.length > 0) outcome.notes = notes;
    const say = (title: string, message: string, isWarning = isPartial): void =>
      reportOutcome(
        notifyUser,
        control,
        { level: isWarning ? 'warning' : 'info', title, message: [message, ...notes].join(' ') },
        doubt,
        (later) => extractToText(dependencies, request, later),
      );

    if (!text) say(doubt.foreignScript ? 'Not read' : 'No text found', 'The clipboard is unchanged.');
    else if (request.out) {
      const name = basename(request.out);
      const stem = name.slice(0, name.length - extensionOf(name).length);
      const fileName = { stem, extension: name.slice(stem.length) };
      outcome.files = [await writeOutput(dirname(request.out), fileName, [text, '\n'])];
      say('Text written', `${plural(text.length, 'character')}.`);
    } else if (!(await control.copy({ content, source: request.source, at: Date.now() }))) {
      say('Text read, but not copied', heldBackNote, true);
      outcome.notes = [...notes, heldBackNote];
    } else if (type === 'table') say('Table copied', 'Paste it into a spreadsheet.');
    else say('Text copied', `${plural(text.length, 'character')}.`);
    const ms = Math.round(performance.now() - started);
    context.log.info('extract.text.completed', { found: outcome.found, characters: text.length, ms });
    return outcome;
  });
}

async function readAll(
  { quickReader: reader, paths, settings }: Dependencies,
  { sources, lang, cloud }: TextRequest,
  { signal, update }: JobControl,
): Promise<{ content: TextContent; notes: string[]; doubt: DoubtTally; isPartial: boolean }> {
  const limit = settings.values()['localOcr.maxFilesPerRun'];
  const total = Math.min(sources.length, limit);
  const texts: string[] = [];
  const notes: string[] = [];
  const failures: HubError[] = [];
  let doubt = emptyTally;
  let isPartial = sources.length > limit;
  if (sources.length > limit)
    notes.push(`${plural(sources.length - limit, 'file')} skipped: see localOcr.maxFilesPerRun.`);

  for (const [index, source] of sources.slice(0, limit).entries()) {
    try {
      const onPage = (number: number, pages: number): void => update({ done: index + number / pages, total });
      const formats = sources.length === 1 ? (['json'] as const) : [];
      const extracted = await extract(source, {
        reader,
        paths,
        settings,
        signal,
        formats,
        lang,
        cloud,
        onPage,
      });
      if (extracted.cloudNote && !notes.includes(extracted.cloudNote)) notes.push(extracted.cloudNote);
      doubt = addTallies(doubt, extracted.doubt);
      const text = wholeBody(extracted, 'txt');
      const page = extracted.pages + extracted.skippedPages === 1 && wholeBody(extracted, 'json');
      extracted.close();
      const table = page && tableClip(JSON.parse(page));
      if (table) return { content: table, notes, doubt, isPartial };
      if (extracted.skippedPages > 0) notes.push(pageLimitNote(extracted));
      isPartial ||= extracted.skippedPages > 0;
      texts.push(text);
    } catch (error) {
      signal.throwIfAborted();
      failures.push(toHubError(error));
      isPartial = true;
    }
  }
  const [failure] = failures;
  if (failure && texts.length === 0) throw failure;
  if (failure) notes.push(`${plural(failures.length, 'file')} could not be read. ${failure.message}`);
  return { content: { type: 'text', text: texts.filter(Boolean).join('\n\n') }, notes, doubt, isPartial };
}
