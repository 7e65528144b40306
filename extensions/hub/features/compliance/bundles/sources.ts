import { isUtf8 } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { LogFilter } from '#core/support/options.ts';
import { looksBinary, markedEncoding } from '#core/text/encoding.ts';
import { readHead } from '../../../base/fs/file-info.ts';
import { guessCodePage } from '../../../base/fs/text-file.ts';
import type { Paths } from '../../../base/paths.ts';

export interface SourceFile {
  /** Its name below the folder that was searched, with forward slashes. */
  name: string;
  file: string;
  bytes: number;
  modified: Date;
}

const maxLineLength = 1024 * 1024;

/** Lists files recursively, newest first. Links are not followed, because one could lead to any of the user's files. */
export async function filesBelow(folder: string, prefix = ''): Promise<SourceFile[]> {
  const found: SourceFile[] = [];
  for (const child of existsSync(folder) ? await readdir(folder, { withFileTypes: true }) : []) {
    const [file, name] = [join(folder, child.name), prefix + child.name];
    if (child.name.startsWith('.')) continue;
    if (child.isDirectory()) found.push(...(await filesBelow(file, `${name}/`).catch(() => [])));
    // A log may be rotated away at any moment.
    const stats = child.isFile() ? await stat(file).catch(() => undefined) : undefined;
    if (stats) found.push({ name, file, bytes: stats.size, modified: stats.mtime });
  }
  return found.sort(newestFirst);
}

/** The files in each component's folder, and the encounter log. */
export async function logFiles(paths: Paths, filter: LogFilter): Promise<SourceFile[]> {
  const files = (await filesBelow(paths.evidence.logs)).filter(
    ({ name }) => name.includes('/') && !/^(?:system-info|encounter-log)\//.test(name),
  );
  const all = [...files, ...(await filesBelow(paths.encounterLog, 'encounter-log/'))];
  return all.filter((file) => isOfModule(file, filter)).sort(newestFirst);
}

export function moduleOf({ name }: SourceFile): string {
  return name.split('/')[0] ?? '';
}

export function isOfModule(file: SourceFile, { modules }: LogFilter): boolean {
  return modules?.includes(moduleOf(file).toLowerCase()) ?? true;
}

/** Only text can be redacted, so other files must be left out. */
export async function isText({ file }: SourceFile): Promise<boolean> {
  const head = await readHead(file);
  return !looksBinary(new TextDecoder(markedEncoding(head) ?? 'utf-8').decode(head));
}

/** Yields a file's non-blank lines in batches, because awaiting each line would take longer than redacting it. */
export async function* linesOf({ file }: SourceFile): AsyncGenerator<string[]> {
  const tooLong = '[A line of more than 1 MiB was left out.]';
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let [rest, isSkipping] = ['', false];
  const usableLines = (lines: string[]): string[] =>
    lines.filter((line) => line.trim() !== '').map((line) => (line.length > maxLineLength ? tooLong : line));
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 17 })) {
    decoder ??= new TextDecoder(
      markedEncoding(chunk) ??
        (isUtf8(chunk.subarray(0, chunk.lastIndexOf(10) + 1 || undefined)) ? 'utf-8' : guessCodePage(chunk)),
    );
    // Zero bytes are removed, because they would hide UTF-16 text in a UTF-8 file from every pattern.
    const lines = (rest + decoder.decode(chunk, { stream: true }).replaceAll('\0', '')).split(/[\r\n]/);
    if (isSkipping) lines[0] = '';
    isSkipping &&= lines.length === 1;
    rest = lines.pop() ?? '';
    if (rest.length > maxLineLength) {
      lines.push(tooLong);
      [rest, isSkipping] = ['', true];
    }
    yield usableLines(lines);
  }
  yield usableLines([rest]);
}

function newestFirst(a: SourceFile, b: SourceFile): number {
  return b.modified.getTime() - a.modified.getTime();
}
