import { type LogFilter, matchName, type Severity, severities } from './options.ts';

export interface LogLine {
  /** The parsed line, when it is JSON. */
  record?: Record<string, unknown>;
  at?: number;
  severity?: Severity;
}

const textHead = /^\[?(\d{4}-\d\d-\d\d[T ][\d:.]{8,18}(?:Z|[+-]\d\d:\d\d)?)\]? \[?([A-Za-z]{4,11})?/;

/** Undefined for anything but a JSON object or list. */
export function parseJson(text: string): object | undefined {
  if (!/^\s*[{[]/.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function parseLogLine(line: string): LogLine {
  const record = parseJson(line) as LogLine['record'];
  const [, time, level] = record
    ? [line, record.time ?? record.at ?? record.timestamp, record.level]
    : (textHead.exec(line) ?? []);
  const at = typeof time === 'number' || typeof time === 'string' ? new Date(time).getTime() : Number.NaN;
  return { record, at: Number.isNaN(at) ? undefined : at, severity: severityOf(level) };
}

/** Creates the filter for one file. A line with no time, such as a stack frame, is treated like the line before it. */
export function createLineFilter(filter: LogFilter, fileTime: number): (line: LogLine) => boolean {
  const start = filter.startUtc ? Date.parse(filter.startUtc) : Number.NEGATIVE_INFINITY;
  const end = Date.parse(filter.endUtc);
  let last: { at: number; severity: Severity } = { at: Math.min(fileTime, end), severity: 'info' };
  return ({ at, severity }) => {
    if (at !== undefined || severity) last = { at: at ?? last.at, severity: severity ?? 'info' };
    return last.at >= start && last.at <= end && filter.severities.includes(last.severity);
  };
}

function severityOf(level: unknown): Severity | undefined {
  if (typeof level !== 'string') return undefined;
  const lower = level.toLowerCase();
  return severities.find((name) => name === lower) ?? matchName(severities, level);
}
