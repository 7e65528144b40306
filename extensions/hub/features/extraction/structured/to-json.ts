import { basename } from 'node:path';
import type { Clip } from '#core/clips/clip.ts';
import { unknownSource, withFiles } from '#core/clips/source.ts';
import { addTallies, doubtNotes, emptyTally } from '#core/documents/doubt.ts';
import { HubError } from '#core/errors.ts';
import type { FileProblem, Job, RunReport } from '#core/protocol/extraction.ts';
import { plural } from '#core/text/measures.ts';
import { toHubError } from '../../../base/failure.ts';
import type { NotifyUser } from '../../../base/feature.ts';
import type { CallContext } from '../../../base/handlers.ts';
import type { Paths } from '../../../base/paths.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import type { Catalogue } from '../../../store/spaces/catalogue.ts';
import type { CloudOcrConfig } from '../../providers/cloud-ocr-config.ts';
import { readBatch } from '../batch.ts';
import type { Reader } from '../client.ts';
import type { DroppedFiles } from '../dropped-files.ts';
import { extract, pageLimitNote } from '../extracted.ts';
import { expandFolders } from '../folders.ts';
import type { Jobs } from '../jobs.ts';
import { doubtOf, ocrSetupFor } from '../languages/setup.ts';
import { reportOutcome } from '../outcome.ts';
import { sourcesOf } from '../sources.ts';
import { copyJson, emptyReport, startHubSaveRun, summaryOf } from './delivery.ts';
import type { DocumentStore } from './store.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  droppedFiles: DroppedFiles;
  notifyUser: NotifyUser;
  quickReader: Reader;
  bulkReader: Reader;
  jobs: Jobs;
  store: DocumentStore;
}

export interface StructuredOptions {
  lang?: string;
  cloud?: CloudOcrConfig;
  password?: string;
  requestId?: string;
  recursive?: boolean;
  /** The files were dropped on the window. `refused` are those of the drop that could not be received. */
  drop?: { refused: { file: string; message: string }[] };
}

const [maxProblems, maxResults] = [100, 20];
const ignored = 'Not a picture or a document, or a subfolder that was not included.';

export async function extractClipToJson(
  dependencies: Dependencies,
  clip: Clip,
  options: StructuredOptions,
  context: CallContext,
): Promise<RunReport> {
  if (clip.content.type === 'files')
    return extractFilesToJson(dependencies, clip.content.paths, options, context);
  const { jobs, quickReader: reader, paths, settings, notifyUser } = dependencies;
  const [source = { path: '' }] = sourcesOf(clip);
  return jobs.run({ title: 'Extracting the copied picture', keep: false }, context, async (control) => {
    const report = emptyReport();
    const extracted = await extract(source, {
      reader,
      paths,
      settings,
      signal: control.signal,
      formats: ['json'],
      ...options,
    });
    const run = startHubSaveRun(dependencies, options, false, context);
    const { doubt } = extracted;
    const say = (title: string, message: string): void =>
      reportOutcome(notifyUser, control, { level: 'info', title, message }, doubt, (later) =>
        extractClipToJson(dependencies, clip, { ...options, requestId: undefined }, later),
      );
    try {
      if (extracted.has('txt')) {
        report.copied = await copyJson(dependencies, control, extracted, 'clipboard', clip.source);
        report.files = (await run.save(extracted, { file: 'clipboard' })).files;
        const message = `${summaryOf(report)} ${extracted.cloudNote ?? ''}`.trim();
        say('Structured data saved', message);
      } else say(doubt.foreignScript ? 'Not read' : 'No text found', 'The clipboard is unchanged.');
      return { ...report, ...doubtOf(doubt) };
    } finally {
      extracted.close();
      run.finish(1);
    }
  });
}

/** A single file goes to the clipboard too, and its failure fails the call. In a batch a failure is only reported. */
export function extractFilesToJson(
  dependencies: Dependencies,
  given: string[],
  options: StructuredOptions,
  context: CallContext,
): Promise<RunReport> {
  const { jobs, quickReader, bulkReader, paths, settings, spaces, notifyUser, droppedFiles } = dependencies;
  const refused = options.drop?.refused ?? [];
  const count = given.length + refused.length;
  // Checked first, because an unusable space or language would fail every file.
  spaces.requireActive();
  ocrSetupFor(dependencies, options.lang);
  const title = count === 1 ? basename(given[0] ?? '') : plural(count, 'file');

  return jobs.run({ title, keep: true }, context, async (control) => {
    const { signal, update } = control;
    const inputs = given.map((path) => ({ file: path, path }));
    const listing = await expandFolders(inputs, options.recursive ?? false, signal);
    const total = listing.files.length;
    const isSingle = count === 1 && listing.files[0]?.path === given[0];
    const reader = isSingle ? quickReader : bulkReader;
    const report = emptyReport();
    const note = (problem: FileProblem): void => {
      report[problem.kind]++;
      if (report.problems.length < maxProblems) report.problems.push(problem);
    };
    for (const problem of refused) note({ ...problem, kind: 'skipped', code: 'too_large' });
    let done = 0;
    const show = (part = 0, more = ''): void =>
      update({ done: done + part, total, detail: `File ${Math.min(done + 1, total)} of ${total}${more}` });
    const onPage = (index: number, number: number, pages: number): void => {
      if (index === done && pages > 1) show(number / pages, `, page ${number} of ${pages}`);
    };

    const results: Job['results'] = [];
    const cloudNotes = new Set<string>();
    const foreignFiles: string[] = [];
    let doubt = emptyTally;
    update({ problems: report.problems, results });
    show();
    const run = startHubSaveRun(dependencies, options, !isSingle, context);
    try {
      const extractOptions = {
        reader,
        paths,
        settings,
        signal,
        formats: ['json'] as const,
        onPage,
        ...options,
      };
      for await (const item of readBatch(listing.files, extractOptions)) {
        try {
          const extracted = await item.result;
          const kept =
            options.drop && given.includes(item.path)
              ? await droppedFiles.keepIfPicture(item.path, extracted, context)
              : undefined;
          const [file, path] = [kept ?? item.file, kept ?? item.path];
          doubt = addTallies(doubt, extracted.doubt);
          if (extracted.doubt.foreignScript) foreignFiles.push(path);
          if (extracted.cloudNote)
            cloudNotes.add(
              isSingle ? extracted.cloudNote : extracted.cloudNote.replace(/^\d+ pages?/, 'Pages were'),
            );
          if (isSingle && extracted.has('txt'))
            report.copied = await copyJson(
              dependencies,
              control,
              extracted,
              file,
              withFiles(unknownSource, [path]),
            );
          const { id, files } = await run.save(extracted, { file, path });
          report.files.push(...files);
          if (id) droppedFiles.eraseWith(id, path);
          if (id && results.length < maxResults) results.push({ id, title: basename(path) });
          const { unread } = extracted.doubt;
          // The summary names the parts too, but not the file that each is in.
          if (unread && !isSingle && report.problems.length < maxProblems)
            report.problems.push({
              file,
              kind: 'skipped',
              code: 'unsupported',
              message: doubtNotes({ unread }).join(' '),
            });
          if (extracted.skippedPages > 0)
            note({ file, kind: 'skipped', code: 'too_large', message: pageLimitNote(extracted) });
        } catch (error) {
          const { code, message } = toHubError(error);
          note({ file: item.file, kind: code === 'too_large' ? 'skipped' : 'failed', code, message });
          if (isSingle) throw error;
        }
        done++;
        show();
      }
    } finally {
      run.finish(total);
    }
    if (total === 0)
      throw new HubError('not_found', 'There is no picture or document there. Check the folder.');
    for (const file of listing.ignored)
      note({ file, kind: 'skipped', code: 'unsupported', message: ignored });
    const message = [summaryOf(report), ...cloudNotes].join(' ');
    const notice = {
      level: report.failed > 0 ? 'error' : report.skipped > 0 ? 'warning' : 'info',
      title: 'Extraction finished',
      message,
    } as const;
    reportOutcome(notifyUser, control, notice, doubt, (later) =>
      extractFilesToJson(
        dependencies,
        foreignFiles,
        { ...options, requestId: undefined, drop: undefined },
        later,
      ),
    );
    return { ...report, ...doubtOf(doubt) };
  });
}
