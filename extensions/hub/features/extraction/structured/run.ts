import { randomBytes, randomUUID } from 'node:crypto';
import type { StoredOutput } from '#core/protocol/extraction.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import { sha256 } from '../../../base/digest.ts';
import { toHubError } from '../../../base/failure.ts';
import type { Logger } from '../../../base/logs/logger.ts';
import type { Paths } from '../../../base/paths.ts';
import { type Extracted, outputChunks } from '../extracted.ts';
import { logEvent } from './telemetry.ts';
import { withTemporaryFiles } from './temporary-files.ts';

export interface DocumentOrigin {
  /** The `file` field of the document. */
  file: string;
  /** Absent for the clipboard and standard input. */
  path?: string;
}

/** The saves of one command, hotkey or job. */
export interface SaveRun {
  save(extracted: Extracted, origin: DocumentOrigin): Promise<StoredOutput>;
  /** Logs the summary. `total` also counts the files that were never read. */
  finish(total: number): void;
}

export interface RunOptions {
  paths: Paths;
  log: Logger;
  /** Given by the caller, to make the run safe to repeat. */
  requestId?: string;
  /** Each of several files needs an id of its own. */
  several: boolean;
  store(params: ParsedParams<'extract.store'>): Promise<StoredOutput>;
}

export function startSaveRun({ paths, log, requestId: given, several, store }: RunOptions): SaveRun {
  const runId = randomUUID();
  let succeeded = 0;

  function requestIdOf({ file, path = file }: DocumentOrigin): string {
    if (!given) return randomBytes(6).toString('hex');
    return several ? `${given}-${sha256(path).slice(0, 12)}` : given;
  }

  return {
    async save(extracted, origin) {
      const ids = { runId, requestId: requestIdOf(origin) };
      const content = { document: outputChunks(extracted, 'json', origin.file), text: extracted.body('txt') };
      try {
        const stored = await withTemporaryFiles(paths, content, (files) =>
          store({ ...ids, ...files, origin: origin.path }),
        );
        succeeded++;
        logEvent(log, 'post.completed', { ...ids, outcome: 'success', pages: extracted.pages });
        return stored;
      } catch (error) {
        logEvent(log, 'post.failed', { ...ids, outcome: 'failed', outcomeKind: toHubError(error).code });
        throw error;
      }
    },
    finish: (total) =>
      logEvent(log, 'persist.summary', {
        runId,
        outcome: 'summary',
        succeeded,
        failed: total - succeeded,
        total,
      }),
  };
}
