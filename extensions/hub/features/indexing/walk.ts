import { type Dirent, lstatSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Paths } from '../../base/paths.ts';

// Hidden files, what systems keep in every folder, and the drafts of editors, browsers and sync tools.
const ignoredNames =
  /^(?:\..*|~\$.*|~.*\.tmp|.*~|.*\.(?:crdownload|part)|desktop\.ini|thumbs\.db|lost\+found|\$recycle\.bin|system volume information)$/is;

export function isIgnoredName(name: string): boolean {
  return ignoredNames.test(name);
}

/** SmrtHub's own folders, which are never indexed even if they are inside a space. */
export function ownFolders(paths: Paths): string[] {
  const { logs, config, diagnostics } = paths.evidence;
  return [dirname(paths.archive), logs, config, diagnostics, paths.run, paths.cache, paths.languages];
}

/** The visible files below a folder. Links are not followed, and a folder that `isSkipped` is not entered. */
export async function* filesUnder(
  folder: string,
  isSkipped: (path: string, isFolder: boolean) => boolean,
  pace?: () => Promise<void> | undefined,
): AsyncGenerator<string> {
  for (const child of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const pause = pace?.();
    if (pause) await pause;
    if (isIgnoredName(child.name)) continue;
    const path = join(folder, child.name);
    const kind = kindOf(path, child);
    if (!kind || isSkipped(path, kind.isDirectory())) continue;
    if (kind.isDirectory()) yield* filesUnder(path, isSkipped, pace);
    else if (kind.isFile()) yield path;
  }
}

/** On Windows, a listing calls every reparse point a link, cloud placeholders included. `lstat` tells them apart. */
function kindOf(
  path: string,
  child: Pick<Dirent, 'isSymbolicLink' | 'isDirectory' | 'isFile'>,
): typeof child | undefined {
  try {
    return child.isSymbolicLink() ? lstatSync(path) : child;
  } catch {
    return undefined;
  }
}
