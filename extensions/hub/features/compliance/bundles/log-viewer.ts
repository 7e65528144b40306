import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { dataClasses } from '#core/redaction/patterns.ts';
import { createRedactor, type Redactor } from '#core/redaction/redactor.ts';
import { createLineFilter, type LogLine, parseLogLine } from '#core/support/log-lines.ts';
import { type LogRow, logPage, logPageScript } from '#core/support/log-page.ts';
import type { LogFilter } from '#core/support/options.ts';
import type { Paths } from '../../../base/paths.ts';
import type { JobContext } from '../worker/client.ts';
import { sanitiseName } from './sanitise.ts';
import { readSensitiveValues } from './sensitive-values.ts';
import { isText, linesOf, logFiles, moduleOf } from './sources.ts';

const maxRows = 20_000;
const maxRowCharacters = 2000;

export async function writeLogPage(
  { staging, filter }: { staging: string; filter: LogFilter },
  { paths, key }: JobContext,
): Promise<{ file: string; lines: number }> {
  const { page, lines } = await composeLogPage(
    paths,
    filter,
    createRedactor(dataClasses, readSensitiveValues(paths, key)),
  );
  const file = join(staging, 'logs.html');
  await writeFile(file, page, { mode: 0o600 });
  return { file, lines };
}

/** Builds an HTML page of the newest log lines of all components, sorted by time. */
export async function composeLogPage(
  paths: Paths,
  filter: LogFilter,
  redactor: Redactor,
): Promise<{ page: string; lines: number }> {
  const files = await logFiles(paths, filter);
  const names = new Set(files.map(({ name }) => name));
  let rows: { at: number; row: LogRow }[] = [];
  let [total, oldest] = [0, Number.NEGATIVE_INFINITY];
  const trim = (): void => {
    rows = rows.sort((a, b) => a.at - b.at).slice(-maxRows);
    oldest = rows.length === maxRows ? (rows[0]?.at ?? oldest) : oldest;
  };

  for (const source of files) {
    const isTwin = source.name.endsWith('.txt') && names.has(source.name.replace(/txt$/, 'json'));
    if (isTwin || !(await isText(source).catch(() => false))) continue;
    const passes = createLineFilter(filter, source.modified.getTime());
    const component = sanitiseName(moduleOf(source), redactor);
    let at = source.modified.getTime();
    for await (const lines of linesOf(source))
      for (const text of lines) {
        const line = parseLogLine(text);
        at = line.at ?? at;
        if (!passes(line)) continue;
        total++;
        if (at < oldest) continue;
        const [event, details] = describe(line, text, redactor);
        rows.push({
          at,
          row: [
            new Date(at).toISOString(),
            line.severity ?? 'info',
            component,
            shortened(event),
            shortened(details),
          ],
        });
        if (rows.length >= maxRows * 1.5) trim();
      }
  }
  trim();
  const scriptHash = createHash('sha256').update(logPageScript).digest('base64');
  return {
    page: logPage(
      rows.map(({ row }) => row),
      total,
      new Date().toISOString(),
      scriptHash,
    ),
    lines: rows.length,
  };
}

function describe({ record }: LogLine, text: string, redactor: Redactor): [event: string, details: string] {
  if (!record) return ['', redactor.line(text)];
  const {
    event,
    action,
    time: _time,
    level: _level,
    component: _component,
    ...rest
  } = redactor.value(record);
  const pairs = Object.entries(rest).map(
    ([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return [[event, action].find((name) => typeof name === 'string') ?? '', pairs.join(' ')];
}

/** Truncates a cell. It is copied through a Buffer because a sliced string would keep its whole source in memory. */
function shortened(text: string): string {
  return Buffer.from(
    text.length > maxRowCharacters ? `${text.slice(0, maxRowCharacters)}…` : text,
  ).toString();
}
