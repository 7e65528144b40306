import { isDeepStrictEqual } from 'node:util';
import type { Source } from '#core/clips/source.ts';
import { localDate } from '#core/text/time.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { findEntry, reviseEntry } from '../../store/archive/entries.ts';
import { filesOf } from '../../store/archive/rows.ts';
import { logEncounter } from '../../store/ledger/encounter-log.ts';

/**
 * Records that a save's content was saved again, so that holds and policies count the new time and source too.
 * Returns false if that save has gone in the meantime.
 */
export async function recordRepeat(
  { archive, paths }: { archive: Archive; paths: Paths },
  id: string,
  source: Source,
  context: CallContext,
): Promise<boolean> {
  const { database } = archive;
  const row = findEntry(database, id);
  const [first, ...others] = row ? filesOf(row) : [];
  if (!row || !first) return false;
  const [at, earlier = []] = [Date.now(), first.again];
  // Of one day's repeats from one source, only the first and the last are kept, so that the list stays short.
  const [, superseded] = earlier.filter(
    (other) => localDate(other.at) === localDate(at) && isDeepStrictEqual(other.source, source),
  );
  const again = [...earlier.filter((other) => other !== superseded), { at, source }];
  const record = database.transaction('durable', () =>
    reviseEntry(database, row, { files: [{ ...first, again }, ...others], space: row.space }),
  );
  archive.changed.emit();
  await logEncounter({ archive, paths }, record, context, { reason: 'saved-again' });
  void archive.backup.update();
  return true;
}
