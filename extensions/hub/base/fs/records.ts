import { readFileSync } from 'node:fs';
import { hasCode } from '#core/errors.ts';
import { parseJson } from '#core/support/log-lines.ts';
import { replaceFile } from './durable.ts';

// Records are JSON files that SmrtHub writes for others to read. A damaged record counts as absent, and is
// rewritten.

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

export function readRecord<Record>(path: string): Record | undefined {
  return parseJson(readIfPresent(path)?.toString() ?? '') as Record | undefined;
}

export function writeRecord(path: string, record: object): void {
  replaceFile(path, jsonText(record));
}
