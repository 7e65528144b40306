import { dirname, join } from 'node:path';
import type { Paths } from './paths.ts';

// A portable copy keeps its spaces inside its home, which has another path on each machine.

export function homeOf(paths: Paths): string {
  return dirname(dirname(paths.archive));
}

/** Where a path is now that its home has moved, perhaps between systems. Any other path stays as it is. */
export function followMove(path: string, from: string, to: string): string {
  if (!path.startsWith(from)) return path;
  const [first, ...below] = path.slice(from.length).split(from.startsWith('/') ? '/' : /[\\/]/);
  return first === '' ? join(to, ...below) : path;
}
