import { readFile } from 'node:fs/promises';
import type { Redactor } from '#core/redaction/redactor.ts';
import { createLineFilter, type LogLine, parseJson, parseLogLine } from '#core/support/log-lines.ts';
import type { LogFilter } from '#core/support/options.ts';
import { jsonText } from '../../../base/fs/records.ts';
import { decodeText } from '../../../base/fs/text-file.ts';
import { components } from '../../../base/paths.ts';
import { linesOf, type SourceFile } from './sources.ts';

export interface SanitiseOptions {
  redactor: Redactor;
  /** When there is no filter, every line is kept. */
  filter?: LogFilter;
  /** How many of the lines that pass the filter to leave out from the start. */
  skip?: number;
  /** Called with each line that is kept, after redaction. */
  onLine?(line: LogLine): void;
  /** Called with the number of characters read since the last call. */
  onProgress?(characters: number): void;
}

const maxDocumentBytes = 4 * 1024 * 1024;

const ownName = new RegExp(`^(?:${components.join('|')})(?:-log(?:\\.\\d+)?\\.(?:json|txt))?$`);

/** Redacts a path and makes it safe for a ZIP. The names of SmrtHub's own logs stay, even if they match a clip. */
export function sanitiseName(path: string, redactor: Redactor): string {
  const safe = (part: string): string => redactor.text(part).replace(/[\\:*?"<>|\p{Cc}]/gu, '_');
  return path
    .split('/')
    .map((part) => (ownName.test(part) ? part : safe(part)))
    .join('/');
}

/** Redacts one of the hub's own records. */
export function sanitiseRecord(text: string, redactor: Redactor): string {
  const document = parseJson(text);
  if (!document) return text.split(/\r?\n/).map(redactor.line).join('\n');
  return jsonText(redactor.value(withoutRuleTexts(document, redactor)));
}

/** No pattern can tell what is private in the name of a hold or policy, or in a reason, so none of it is kept. */
function withoutRuleTexts(document: object, { counts }: Redactor): object {
  const { retention } = document as { retention?: object };
  for (const owner of [document, retention]) {
    const { holds, policies } = Object(owner);
    for (const rule of [holds, policies].flat())
      for (const key of ['name', 'reason'].filter((field) => Object(rule)[field])) {
        rule[key] = '[redacted-content]';
        counts.content++;
      }
  }
  return document;
}

/** A file as UTF-8 text, redacted. JSON stays JSON, whether it is one document or one to a line. */
export async function* sanitiseFile(
  source: SourceFile,
  { redactor, filter, skip = 0, onLine, onProgress }: SanitiseOptions,
): AsyncGenerator<string> {
  const document = await documentIn(source);
  if (document) {
    yield jsonText(redactor.value(document));
    return;
  }
  const passes = filter && createLineFilter(filter, source.modified.getTime());
  const isJson = /\.(?:json|jsonl|ndjson)$/.test(source.name);
  let passed = 0;
  for await (const lines of linesOf(source)) {
    let chunk = '';
    for (const text of lines) {
      const line = parseLogLine(text);
      if (passes?.(line) === false || ++passed <= skip) continue;
      const record = line.record && redactor.value(line.record);
      const plain = record ? '' : redactor.line(text);
      chunk += `${record || isJson ? JSON.stringify(record ?? { unparsed: plain }) : plain}\n`;
      onLine?.({ ...line, record });
    }
    onProgress?.(lines.reduce((sum, { length }) => sum + length + 1, 0));
    yield chunk;
  }
}

/** Parses a file that is one multi-line JSON document, which cannot be redacted line by line. */
async function documentIn({ file, bytes }: SourceFile): Promise<object | undefined> {
  if (bytes > maxDocumentBytes) return undefined;
  const text = decodeText(await readFile(file))?.trim() ?? '';
  return /[\r\n]/.test(text) ? parseJson(text) : undefined;
}
