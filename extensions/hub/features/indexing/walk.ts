import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Paths } from '../../base/paths.ts';

const ignoredNames =
  /^(?:\..*|~\$.*|desktop\.ini|thumbs\.db|lost\+found|\$recycle\.bin|system volume information)$/i;

/** SmrtHub's own folders, which are never indexed even if they are inside a space. */
export function ownFolders(paths: Paths): string[] {
  const { logs, config, diagnostics } = paths.evidence;
  return [dirname(paths.archive), logs, config, diagnostics, paths.run, paths.cache, paths.languages];
}

/** The visible files below a folder. Links are not followed, and a folder that `isSkipped` is not entered. */
export async function* filesUnder(
  folder: string,
  isSkipped: (path: string, isFolder: boolean) => boolean,
): AsyncGenerator<string> {
  for (const child of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const path = join(folder, child.name);
    if (ignoredNames.test(child.name) || isSkipped(path, child.isDirectory())) continue;
    if (child.isDirectory()) yield* filesUnder(path, isSkipped);
    else if (child.isFile()) yield path;
  }
}
