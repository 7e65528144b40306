import { basename } from 'node:path';
import type { FormatName } from '#core/documents/formats.ts';
import { legalFileName } from '#core/saving/names.ts';
import { createLogger } from '../../base/logs/logger.ts';
import { resolveTypedPath } from '../../base/typed-path.ts';
import { outputChunks, wholeBody } from '../../features/extraction/extracted.ts';
import { doubtOf } from '../../features/extraction/languages/setup.ts';
import { writeOutput } from '../../features/extraction/output-file.ts';
import { type SaveRun, startSaveRun } from '../../features/extraction/structured/run.ts';
import { withHub } from '../connection.ts';
import type { Terminal } from '../terminal.ts';
import { type ReadFile, type ReadingOptions, readInputs } from './reading.ts';

export interface ExtractOptions extends ReadingOptions {
  format: FormatName;
  out?: string;
  save?: boolean;
  requestId?: string;
}

/** Text in a missing language has been reported already. */
function noteNoText(terminal: Terminal, { file, extracted }: ReadFile): void {
  if (!extracted.doubt.foreignScript) terminal.note(`smrthub: ${file}: No text found.`);
}

export function runOcr(terminal: Terminal, inputs: string[], options: ReadingOptions): Promise<void> {
  return readInputs(terminal, inputs, options, {
    formats: [],
    begin:
      (total) =>
      async ({ file, extracted }) => {
        const text = wholeBody(extracted, 'txt');
        if (!text) noteNoText(terminal, { file, extracted });
        const shown = total > 1 ? `==> ${file} <==\n${text}\n\n` : text;
        await terminal.result(
          {
            file,
            text,
            headers: extracted.headers,
            skippedPages: extracted.skippedPages || undefined,
            ...doubtOf(extracted.doubt),
            uncertain: extracted.doubt.uncertainWords > 0 ? extracted.doubt.examples : undefined,
          },
          shown || undefined,
        );
      },
  });
}

export async function runExtract(
  terminal: Terminal,
  inputs: string[],
  options: ExtractOptions,
): Promise<void> {
  const { paths, json } = terminal;
  const { format, out, save, requestId } = options;
  let run: SaveRun | undefined;
  let [total, printed] = [0, 0];

  async function take({ file, path, extracted }: ReadFile): Promise<void> {
    const files: string[] = [];
    if (!extracted.has('txt')) noteNoText(terminal, { file, extracted });
    else if (format === 'csv' && !extracted.has('csv')) terminal.note(`smrthub: ${file}: No table found.`);
    if (out !== undefined) {
      const stem = path ? legalFileName(basename(path)).stem : 'Extract';
      const name = { stem, extension: `.${format}` };
      files.push(await writeOutput(resolveTypedPath(out), name, outputChunks(extracted, format, file)));
    }
    if (run) files.push(...(await run.save(extracted, { file, path })).files);

    if (json) return terminal.stream(outputChunks(extracted, 'json', file, files));
    if (files.length > 0) return terminal.result(files, files.join('\n'));
    if (format !== 'json' && extracted.has(format) && printed++ > 0)
      await terminal.stream([format === 'csv' ? '\r\n' : '\n']);
    await terminal.stream(outputChunks(extracted, format, file));
  }

  await readInputs(terminal, inputs, options, {
    formats: json || save ? [format, 'json'] : [format],
    begin(count) {
      total = count;
      if (!save) return take;
      run = startSaveRun({
        paths,
        requestId,
        log: createLogger(paths, 'cli'),
        several: count > 1,
        // The hub is opened per file, so that a long run never stops the app from starting.
        store: (params) => withHub(terminal, (call) => call('extract.store', params)),
      });
      return take;
    },
  });
  run?.finish(total);
}
