import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Stored } from '#core/protocol/extraction.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import type { Logger } from '../../logs/logger.ts';
import { explain } from '../../system/failure.ts';
import { makePrivateFolder, type Paths } from '../../system/paths.ts';
import { type Extracted, written } from '../extracted.ts';
import { report } from './telemetry.ts';

export interface Origin {
  /** What the document calls its file. */
  file: string;
  /** Absent for the clipboard and standard input. */
  path?: string;
}

/** The saves of one command, hotkey or job. */
export interface SaveRun {
  save(extracted: Extracted, origin: Origin): Promise<Stored>;
  /** Logs the summary. `total` also counts the files that were never read. */
  finish(total: number): void;
}

export interface RunOptions {
  paths: Paths;
  log: Logger;
  /** The caller's, which makes the run safe to repeat. */
  requestId?: string;
  /** Each of several files needs an id of its own. */
  several: boolean;
  store(params: ParsedParams<'extract.store'>): Promise<Stored>;
}

export function startSaveRun({ paths, log, requestId: given, several, store }: RunOptions): SaveRun {
  const runId = randomUUID();
  let succeeded = 0;

  function requestIdOf({ file, path = file }: Origin): string {
    if (!given) return randomBytes(6).toString('hex');
    return several ? `${given}-${createHash('sha256').update(path).digest('hex').slice(0, 12)}` : given;
  }

  return {
    async save(extracted, origin) {
      const ids = { runId, requestId: requestIdOf(origin) };
      makePrivateFolder(paths.run);
      // A document can be far larger than a message, so it goes by file.
      const folder = await mkdtemp(join(paths.run, 'structured-'));
      try {
        const [document, text] = [join(folder, 'document'), join(folder, 'text')];
        await writeFile(document, written(extracted, 'json', origin.file));
        await writeFile(text, extracted.body('txt'));
        const stored = await store({ ...ids, document, text, origin: origin.path });
        succeeded++;
        report(log, 'post.completed', { ...ids, outcome: 'success', pages: extracted.pages });
        return stored;
      } catch (error) {
        report(log, 'post.failed', { ...ids, outcome: 'failed', outcomeKind: explain(error).code });
        throw error;
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
    finish: (total) =>
      report(log, 'persist.summary', {
        runId,
        outcome: 'summary',
        succeeded,
        failed: total - succeeded,
        total,
      }),
  };
}
