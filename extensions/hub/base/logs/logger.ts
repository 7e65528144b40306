import { join } from 'node:path';
import type { Settings } from '#core/settings/definitions.ts';
import { toHubError } from '../failure.ts';
import { packageRoot } from '../installation.ts';
import type { Component, Paths } from '../paths.ts';
import { appendRotating } from './rotating-file.ts';

type LogSettings = Pick<Settings, 'log.level' | 'log.maxBytes' | 'log.keptFiles'>;
type Level = Settings['log.level'];

/** Metadata only: counts, codes, ids and durations. Never content, a title, an address or a path. */
export type Fields = Record<string, string | number | boolean | undefined>;

export type Logger = Record<Level, (event: string, fields?: Fields) => void> & {
  /** A logger whose lines all carry these fields. */
  with(fields: Fields): Logger;
};

export type LoggerFactory = (component: Component) => Logger;

const rank: Record<Level, number> = { debug: 0, info: 1, warn: 2, error: 3 };

// The log settings of the supervisor and the command line, which do not load the settings files.
const fixedSettings: LogSettings = { 'log.level': 'info', 'log.maxBytes': 1024 * 1024, 'log.keptFiles': 2 };

export function logFile(paths: Paths, component: Component, extension: 'txt' | 'json' = 'txt'): string {
  return join(paths.logs(component), `${component}-log.${extension}`);
}

export function createLogger(
  paths: Paths,
  component: Component,
  settings: () => LogSettings = () => fixedSettings,
  shared: Fields = {},
): Logger {
  const write = (level: Level) => (event: string, given?: Fields) => {
    const { 'log.level': minimum, 'log.maxBytes': maxBytes, 'log.keptFiles': keptFiles } = settings();
    if (rank[level] < rank[minimum]) return;
    const time = new Date().toISOString();
    const fields = { ...shared, ...given };
    const pairs = Object.entries(fields).flatMap(([key, value]) =>
      value === undefined ? [] : ` ${key}=${value}`,
    );
    try {
      const record = JSON.stringify({ time, level, component, event, pid: process.pid, ...fields });
      appendRotating(logFile(paths, component, 'json'), `${record}\n`, { maxBytes, keptFiles });
      appendRotating(
        logFile(paths, component),
        `${time} ${level.toUpperCase()} ${event}${pairs.join('')}\n`,
        { maxBytes, keptFiles },
      );
    } catch {
      // A failure to log, as on a full disk, must not fail the work being logged.
    }
  };
  return {
    debug: write('debug'),
    info: write('info'),
    warn: write('warn'),
    error: write('error'),
    with: (fields) => createLogger(paths, component, settings, { ...shared, ...fields }),
  };
}

/** An error's code, and for a bug its stack frames. Its message is left out: it may quote content. */
export function errorFields(error: unknown): Fields {
  const { code, cause } = toHubError(error);
  if (code !== 'internal' || !(cause instanceof Error)) return { code };
  const trace = (cause.stack ?? '').replace(cause.message, '').split('\n');
  const frames = trace
    .filter((line) => line.startsWith('    at '))
    .map((line) => line.trim().replaceAll(packageRoot, ''));
  return { code, error: cause.name, stack: frames.join(' < ') };
}
