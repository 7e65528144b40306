import type { PickKind } from './desktop.ts';

export function pickHeading(kind: PickKind): string {
  return `Extract ${kind === 'files' ? kind : `a ${kind}`}`;
}

/**
 * Splits a picker's output into paths. A file name may contain a line break, but only a new path starts with
 * a slash.
 */
export function parsePaths(lines: string): string[] {
  return lines.split(/\n(?=\/)/);
}
