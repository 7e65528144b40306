import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { parseJson } from '#core/support/log-lines.ts';
import { readLines } from '../../base/fs/lines.ts';
import type { Paths } from '../../base/paths.ts';

export type Encounter = {
  at: string;
  action: string;
  id: string;
  position: number;
  hash: string;
  spaceId?: string;
};

const maxLineBytes = 1024 * 1024;

/** Yields the records of an NDJSON file, oldest first. A line truncated by a crash is skipped. */
export async function* recordsIn<Line>(path: string): AsyncGenerator<Line> {
  if (!existsSync(path)) return;
  for await (const line of readLines(path, maxLineBytes)) {
    const record = parseJson(line ?? '');
    if (record) yield record as Line;
  }
}

export async function encounterFiles({ encounterLog }: Paths): Promise<string[]> {
  const names = existsSync(encounterLog) ? await readdir(encounterLog) : [];
  return names
    .filter((name) => name.endsWith('.ndjson'))
    .sort()
    .map((name) => join(encounterLog, name));
}
