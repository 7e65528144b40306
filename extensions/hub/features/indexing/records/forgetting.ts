import { randomUUID } from 'node:crypto';
import { plural } from '#core/text/measures.ts';
import type { NotifyUser } from '../../../base/feature.ts';
import { wasErased } from '../../../store/archive/chain.ts';
import { findEntry } from '../../../store/archive/entries.ts';
import { forgottenTest } from '../../../store/archive/forgotten-files.ts';
import { legalHoldTest } from '../../../store/archive/held-entries.ts';
import { type EntryRow, filesOf } from '../../../store/archive/rows.ts';
import { logEncounter } from '../../../store/ledger/encounter-log.ts';
import type { FollowContext } from '../context.ts';
import { isSaveIn } from './read.ts';

/**
 * Erases the saves that another machine has forgotten, and the entries of found files that match `marks`. No file
 * is touched. A held save stays until its hold ends, and one that was restored from a backup stays for good.
 */
export async function forgetAsRecorded(
  context: FollowContext,
  marks: string[],
  notifyUser: NotifyUser,
): Promise<void> {
  const { paths, archive, log } = context;
  const { database } = archive;
  const marked = database.all<{ id: string; root: string }>(
    "SELECT DISTINCT id, root FROM recordLines INDEXED BY forgetLines JOIN entries USING (id) WHERE recordLines.kind = 'forget'",
  );
  if (marked.length === 0 && marks.length === 0) return;
  await archive.backup.historyRestored();
  const isForgotten = forgottenTest(database);
  const found = database
    .all<EntryRow>(
      `SELECT entries.* FROM diskFiles JOIN entries ON id = entryId
       WHERE salt IS NULL AND bytes IN (SELECT value FROM json_each(?))`,
      JSON.stringify(marks.map((mark) => Number.parseInt(mark, 10))),
    )
    .filter((row) => filesOf(row).some(isForgotten));
  const saves = marked.flatMap(({ id, root }) => {
    const row = findEntry(database, id);
    return row && isSaveIn(row, root) && !wasErased(database, id) ? row : [];
  });
  const isHeld = legalHoldTest(paths, database);
  const rows = [...saves, ...found].filter((row) => !isHeld(row));
  if (rows.length === 0) return;
  // A file that retention removed elsewhere may be here for a moment yet, and must be found again if it is restored.
  const tombstones = rows.flatMap((row) => archive.erase([row], { filesStay: wereFilesKept(row) }));
  for (const tombstone of tombstones)
    await logEncounter(
      context,
      tombstone,
      { correlationId: randomUUID(), log },
      { reason: 'forgotten-elsewhere' },
    );
  const own = rows.filter((row) => filesOf(row).some(({ foreign }) => !foreign)).length;
  if (own > 0)
    notifyUser({
      level: 'info',
      title: 'Forgotten on another machine',
      message: `${plural(own, 'save')} in a shared space left the search here too. No file was deleted.`,
    });
  await archive.scrub();

  function wereFilesKept({ id }: EntryRow): boolean {
    return (
      database.one("SELECT 1 FROM recordLines WHERE id = ? AND kind = 'forget' AND body IS NOT NULL", id) !==
      undefined
    );
  }
}
