import { stat } from 'node:fs/promises';
import type { Doubt } from '#core/documents/document.ts';
import type { FormatName } from '#core/documents/formats.ts';
import { createQueue } from '../../base/async/queue.ts';
import { resolveTypedPath } from '../../base/typed-path.ts';
import { createReader } from '../../features/extraction/client.ts';
import { doubtNote, type Extracted, extract, outputChunks } from '../../features/extraction/extracted.ts';
import { listLanguages } from '../../features/extraction/languages/installed.ts';
import { doubtOf } from '../../features/extraction/languages/setup.ts';
import type { PageCounts } from '../../features/extraction/messages.ts';
import { requireSettings } from '../../store/settings/required.ts';
import { openSettings } from '../../store/settings/store.ts';
import type { Terminal } from '../terminal.ts';
import { type Range, type TextPage, textPage } from './paging.ts';

interface ReadRequest {
  path: string;
  format: FormatName;
  lang?: string;
}

export interface Documents {
  read(
    request: ReadRequest,
    range: Range,
    signal: AbortSignal,
  ): Promise<TextPage & PageCounts & Doubt & { file: string; note?: string }>;
  close(): void;
}

/**
 * Extracts documents in a worker of its own. The last one is cached, so that paging does not extract it
 * again.
 */
export function openDocuments({ paths, flags }: Terminal): Documents {
  const reader = createReader('normal', () => openSettings(paths, flags).values()['localOcr.idleSeconds']);
  const queue = createQueue();
  let last: { key: string; extracted: Extracted } | undefined;

  return {
    close: reader.close,
    read: ({ path, format, lang }, range, signal) =>
      queue.run(async () => {
        const file = resolveTypedPath(path);
        const settings = openSettings(paths, flags);
        const values = requireSettings(settings, /^localOcr/);
        const { size, mtimeMs } = await stat(file);
        const key = JSON.stringify([file, size, mtimeMs, format, lang, values, listLanguages(paths)]);
        if (last?.key !== key) {
          const password = process.env.SMRTHUB_PDF_PASSWORD;
          const reading = { reader, paths, settings, signal, formats: [format], lang, password };
          const extracted = await extract({ path: file }, reading);
          last?.extracted.close();
          last = { key, extracted };
        }
        const { pages, skippedPages, doubt } = last.extracted;
        return {
          file,
          pages,
          skippedPages,
          ...doubtOf(doubt),
          note: doubtNote(doubt, { quotesWords: true }),
          ...textPage(outputChunks(last.extracted, format, file), range),
        };
      }),
  };
}
