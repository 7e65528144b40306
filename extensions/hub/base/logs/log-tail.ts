import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { components, type Paths } from '../paths.ts';
import { logFile } from './logger.ts';

const tailBytes = 16 * 1024;

/**
 * The latest log lines of all components, oldest first. It is synchronous, so that a crashing process can
 * call it.
 */
export function recentLogLines(paths: Paths, count: number): string[] {
  const tails = components.map((component) =>
    tailOf(logFile(paths, component)).map((line) => line.replace(/^\S+ \S+/, `$& [${component}]`)),
  );
  // Each line starts with its time, so sorting the text sorts by time.
  return tails.flat().sort().slice(-count);
}

function tailOf(path: string): string[] {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const position = Math.max(0, fstatSync(file).size - tailBytes);
    const buffer = Buffer.alloc(tailBytes);
    return buffer
      .toString('utf8', 0, readSync(file, buffer, { position }))
      .split('\n')
      .slice(position > 0 ? 1 : 0, -1);
  } catch {
    return [];
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
