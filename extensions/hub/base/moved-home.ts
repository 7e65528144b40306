import { dirname, join } from 'node:path';
import type { Paths } from './paths.ts';

// The data folder. A portable copy keeps its spaces inside it, and its path differs on each machine.

export function homeOf(paths: Paths): string {
  return dirname(dirname(paths.archive));
}

/**
 * Rewrites a path inside `from` to be inside `to`, even across operating systems. Other paths are returned
 * unchanged.
 */
export function relocatePath(path: string, from: string, to: string): string {
  if (!path.startsWith(from)) return path;
  const [first, ...below] = path.slice(from.length).split(from.startsWith('/') ? '/' : /[\\/]/);
  return first === '' ? join(to, ...below) : path;
}
