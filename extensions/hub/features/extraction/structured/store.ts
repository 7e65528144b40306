import { readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { baseName, type Clip } from '#core/clips/clip.ts';
import { unknownSource, withFiles } from '#core/clips/source.ts';
import { resultsFolder } from '#core/documents/results.ts';
import type { StoredOutput } from '#core/protocol/extraction.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import { legalFileName, nameKey } from '#core/saving/names.ts';
import { localDate } from '#core/text/time.ts';
import { createQueue } from '../../../base/async/queue.ts';
import type { CallContext } from '../../../base/handlers.ts';
import type { Catalogue } from '../../../store/spaces/catalogue.ts';
import type { Saver } from '../../saving/saver.ts';
import { logEvent } from './telemetry.ts';

export type DocumentStore = (
  params: ParsedParams<'extract.store'>,
  context: CallContext,
) => Promise<StoredOutput>;

/** Saves documents to the active space, once for each request id. */
export function createDocumentStore(spaces: Catalogue, saver: Saver): DocumentStore {
  // Two requests with one id must not both find it missing.
  const queue = createQueue();

  const store: DocumentStore = async ({ document, text, origin, runId, requestId }, context) => {
    const ids = { runId, requestId };
    const earlier = await findOutput(spaces.requireActive().root, requestId);
    if (earlier) {
      logEvent(context.log, 'persisted', { ...ids, outcome: 'duplicate-suppressed' });
      return { files: [earlier], outcome: 'duplicate-suppressed' };
    }
    const title = origin ? legalFileName(baseName(origin)).stem.replace(/^\./, '') : 'Extract';
    const clip: Clip = {
      content: { type: 'text', text: await readFile(text, 'utf8') },
      source: origin ? withFiles(unknownSource, [origin]) : unknownSource,
      at: Date.now(),
    };
    const folders = [resultsFolder, localDate(clip.at)];
    const file = { stem: `${title} ${requestId}`, extension: '.json', copyOf: document };
    const { id, files } = await saver.save(clip, { title, folders, files: [file] }, context);
    logEvent(context.log, 'persisted', { ...ids, outcome: 'saved' });
    // The file's own name would give away the original's.
    logEvent(context.log, 'worker.completed', {
      ...ids,
      outcome: 'success',
      relativePath: folders.join('/'),
    });
    return { id, files, outcome: 'saved' };
  };
  return (params, context) => queue.run(() => store(params, context));
}

/** Searches every day's folder, because a retry may come after midnight. */
async function findOutput(root: string, requestId: string): Promise<string | undefined> {
  // A name that differs from another only by case has been given a counter.
  const ending = new RegExp(` ${requestId}(?: \\(\\d+\\))?\\.json$`);
  const folders = (await readdir(root)).filter((name) => nameKey(name).startsWith(nameKey(resultsFolder)));
  for (const folder of folders) {
    const paths = await readdir(join(root, folder), { recursive: true }).catch(() => []);
    const found = paths.find((path) => dirname(path) !== '.' && ending.test(path));
    if (found) return join(root, folder, found);
  }
  return undefined;
}
