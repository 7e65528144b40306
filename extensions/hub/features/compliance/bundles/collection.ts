import { rm } from 'node:fs/promises';
import type { Progress } from '#core/protocol/envelope.ts';
import type { Redactor } from '#core/redaction/redactor.ts';
import type { LogLine } from '#core/support/log-lines.ts';
import type { LogFilter } from '#core/support/options.ts';
import type { ReportFacts } from '#core/support/report-sections.ts';
import { toHubError } from '../../../base/failure.ts';
import { sanitiseFile } from './sanitise.ts';
import { isText, type SourceFile } from './sources.ts';
import { type StagedEntry, stage } from './zip/writer.ts';

/** The files of a bundle as they are staged, within its size cap. */
export interface Collection {
  staged: StagedEntry[];
  errors: string[];
  /** Adds text that is already redacted. Unless it is `optional`, it is kept even if it exceeds the size cap. */
  addText(path: string, text: string | Buffer, optional?: boolean): Promise<void>;
  /** Redacts and adds a file, dropping its oldest lines to fit the size cap. A `required` file is always kept whole. */
  addFile(
    path: string,
    source: SourceFile,
    redactor: Redactor,
    filter?: LogFilter,
    required?: boolean,
  ): Promise<void>;
  logProblems(): ReportFacts['logProblems'];
}

// The bytes that an entry adds beyond its content: its ZIP headers and its lines in the manifest, checksums and
// reports.
const entryOverhead = 700;
const maxAttempts = 5;
const maxLogProblems = 500;

export function createCollection(
  staging: string,
  maxBytes: number,
  total: number,
  progress: (progress: Progress) => void,
): Collection {
  const [staged, errors]: [StagedEntry[], string[]] = [[], []];
  const logProblems = new Map<string, ReportFacts['logProblems'][number]>();
  let [remainingBytes, done] = [maxBytes, 0];
  const fits = ({ packedBytes }: StagedEntry): boolean => packedBytes + entryOverhead <= remainingBytes;

  function keep(entry: StagedEntry): void {
    remainingBytes -= entry.packedBytes + entryOverhead;
    // Redaction can make two names the same.
    const isTaken = staged.some(({ path }) => path.toLowerCase() === entry.path.toLowerCase());
    staged.push(isTaken ? { ...entry, path: `${entry.path}.${staged.length}` } : entry);
  }

  function countLogProblem({ record, severity, at }: LogLine): void {
    if (!record || (severity !== 'warn' && severity !== 'error' && severity !== 'fatal')) return;
    const event = [record.component, record.event ?? record.message, record.code]
      .filter((part) => typeof part === 'string')
      .join(' ')
      .slice(0, 200);
    const problem = logProblems.get(severity + event) ?? { event, severity, count: 0, lastUtc: '' };
    const time = at === undefined ? '' : new Date(at).toISOString();
    if (logProblems.size < maxLogProblems || problem.count > 0)
      logProblems.set(severity + event, {
        ...problem,
        count: problem.count + 1,
        lastUtc: [time, problem.lastUtc].sort()[1] ?? time,
      });
  }

  async function addFile(
    path: string,
    source: SourceFile,
    redactor: Redactor,
    filter?: LogFilter,
    required = false,
  ): Promise<string | undefined> {
    if (!required && remainingBytes < entryOverhead * 2) return 'It was left out to meet the size cap.';
    if (!(await isText(source))) return 'It is not text, so it could not be redacted and was left out.';
    const countsBefore = { ...redactor.counts };
    for (let [attempt, skip] = [1, 0]; attempt <= maxAttempts; attempt++) {
      let lines = 0;
      const chunks = sanitiseFile(source, {
        redactor,
        filter,
        skip,
        onLine(line) {
          lines++;
          if (attempt === 1 && path.startsWith('logs/')) countLogProblem(line);
        },
        onProgress(characters) {
          if (attempt === 1) done += characters;
          progress({ done: Math.min(done, total), total });
        },
      });
      const entry = await stage(staging, path, chunks, source.modified);
      if (entry.bytes === 0 && skip === 0) return undefined;
      if ((required || fits(entry)) && entry.bytes > 0) {
        keep(skip > 0 ? { ...entry, truncated: true } : entry);
        return skip > 0 ? `Its oldest ${skip} lines were left out to meet the size cap.` : undefined;
      }
      await rm(entry.file);
      Object.assign(redactor.counts, countsBefore);
      if (lines <= 1) break;
      skip += Math.ceil(lines * (1 - (0.9 * (remainingBytes - entryOverhead)) / entry.packedBytes));
    }
    return 'It was left out to meet the size cap.';
  }

  return {
    staged,
    errors,
    async addText(path, text, optional) {
      const entry = await stage(staging, path, [text]);
      if (optional && !fits(entry)) errors.push(`${path}: It was left out to meet the size cap.`);
      else keep(entry);
    },
    async addFile(path, ...rest) {
      const problem = await addFile(path, ...rest).catch((error: unknown) => {
        const { code, message } = toHubError(error);
        // An unreadable input is only noted in the manifest, but a failure to write must fail the whole bundle.
        if (code === 'disk_full' || code === 'internal') throw error;
        return message;
      });
      if (problem) errors.push(`${path}: ${problem}`);
    },
    logProblems: () => [...logProblems.values()].sort((a, b) => b.count - a.count),
  };
}
