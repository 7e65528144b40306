import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeRecord } from '../../../base/fs/records.ts';
import { recentLogLines } from '../../../base/logs/log-tail.ts';
import type { Fields } from '../../../base/logs/logger.ts';
import type { Paths } from '../../../base/paths.ts';
import { describeEnvironment } from './environment.ts';

const keptRecords = 20;
const tailLines = 100;

/**
 * Writes synchronously and never throws, because the caller is about to exit. Like a log line, `error` must
 * hold no user content.
 */
export function writeCrashRecord(paths: Paths, component: 'hub' | 'cli', error: Fields): void {
  try {
    const time = new Date().toISOString();
    const folder = join(paths.evidence.diagnostics, component);
    writeRecord(join(folder, `crash-${time.replace(/[-:.]/g, '')}.json`), {
      formatVersion: 1,
      time,
      component,
      error,
      environment: describeEnvironment(),
      logTail: recentLogLines(paths, tailLines),
    });
    const records = readdirSync(folder).filter((name) => /^crash-\w+\.json$/.test(name));
    for (const name of records.sort().slice(0, -keptRecords)) rmSync(join(folder, name));
  } catch {
    // The crash may have been caused by the disk, and then there is nowhere to record it.
  }
}
