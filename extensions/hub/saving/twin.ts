import { statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { type Clip, extensionOf } from '#core/clips/clip.ts';
import type { SaveOptions } from '#core/saving/options.ts';
import type { Destination } from '#core/saving/plan.ts';
import type { Database } from '../archive/database.ts';
import { entriesWithIdentity } from '../archive/entries.ts';
import { type EntryRow, filesOf, identityOf } from '../archive/rows.ts';

export interface Wanted extends Destination {
  root: string;
  /** Of the save's first file. */
  extension: string;
  options: SaveOptions;
}

/** An earlier save of the same clip that is still as it was written, in the form and the place now asked for. */
export function findTwin(database: Database, { content }: Clip, wanted: Wanted): EntryRow | undefined {
  const { options, root, folders } = wanted;
  const within = join(root, ...(options.folder === undefined ? [] : folders), sep);
  return entriesWithIdentity(database, identityOf(content)).findLast((row) => {
    const files = filesOf(row);
    const [first] = files;
    if (!first?.path.startsWith(within) || extensionOf(first.path) !== wanted.extension.toLowerCase())
      return false;
    if (options.title?.trim() && row.title !== wanted.title) return false;
    // The originals of copied files may have changed too. A folder's content cannot be judged this cheaply.
    const originals = content.type === 'files' ? content.paths : [];
    return [...files.map(({ path }) => path), ...originals].every((path, index) => {
      const stats = statSync(path, { throwIfNoEntry: false });
      const isSameSize = index >= files.length || stats?.size === files[index]?.bytes;
      return (
        stats?.isFile() &&
        isSameSize &&
        Math.floor(Math.max(stats.mtimeMs, index < files.length ? 0 : stats.ctimeMs)) <= row.at
      );
    });
  });
}
