import { homeOf, relocatePath } from '../../base/moved-home.ts';
import type { Paths } from '../../base/paths.ts';
import type { Database } from './database.ts';
import { reviseEntry, savesAfter } from './entries.ts';
import { filesOf } from './rows.ts';

/** Updates the paths of saved files after the data folder has moved with spaces inside it. */
export function relocateSavedFiles(database: Database, paths: Paths): void {
  const [from, to] = [database.note('home'), homeOf(paths)];
  if (from === to) return;
  database.transaction('quick', () => {
    database.setNote('home', to);
    if (from === undefined) return;
    for (const row of savesAfter(database, 0)) {
      const files = filesOf(row).map((file) => ({ ...file, path: relocatePath(file.path, from, to) }));
      if (JSON.stringify(files) !== row.files) reviseEntry(database, row, { files, space: row.space });
    }
  });
}
