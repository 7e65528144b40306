import { type Clip, textOf } from '#core/clips/clip.ts';
import { titleOf } from '#core/clips/title.ts';
import { createQueue } from '../../base/async/queue.ts';
import { createSignal, type Signal } from '../../base/async/signal.ts';
import type { Paths } from '../../base/paths.ts';
import { type AutomaticBackup, followArchive } from './backup/automatic.ts';
import { appendRecord, type ChainRecord } from './chain.ts';
import { watchClock } from './clock.ts';
import { type Database, openDatabase } from './database.ts';
import { databasePath, removeMigrationBackups } from './database-file.ts';
import { deleteEntry, entriesWithIdentity, findEntry, insertEntry, type NewEntry } from './entries.ts';
import { expireHistory } from './expiry.ts';
import { markForgotten } from './forgotten-files.ts';
import { heldNow } from './held-entries.ts';
import { type HistoryPictures, historyPictures } from './history-pictures.ts';
import { type Journal, openJournal } from './journal.ts';
import { type EntryRow, filesOf, identityOf } from './rows.ts';

export interface Archive {
  database: Database;
  backup: AutomaticBackup;
  pictures: HistoryPictures;
  journal: Journal;
  changed: Signal<void>;
  /** Adds a copy to history, or moves its twin to the top. `superseded` is an entry that it corrects. */
  remember(clip: Clip, superseded?: string): EntryRow;
  /** Durable. The save takes the place and the id of its twin in history. */
  recordSave(entry: Omit<NewEntry, 'kind'>): { row: EntryRow; record: ChainRecord };
  /** Durable. Returns the tombstones that the saves among them leave. Call `scrub` after the last. */
  erase(rows: EntryRow[]): ChainRecord[];
  /** Removes what erased entries have left in the app's files. Their hashed tokens follow in the background. */
  scrub(): Promise<void>;
  scrubbed: Signal<void>;
  /** Rebuilds the archive if any of it is damaged. Without `parsesRows`, a garbled row is left for `verify` to name. */
  repair(options?: { parsesRows: boolean }): Promise<void>;
  /** Removes the history that is older than some days, and returns how much. */
  expire(days: number): Promise<number>;
}

export function openArchive(paths: Paths): Archive {
  const database = openDatabase(paths.archive);
  const backup = followArchive(database, paths.archive);
  const clock = watchClock(database);
  const pictures = historyPictures(paths.historyPictures);
  const [changed, scrubbed] = [createSignal(), createSignal()];
  const scrubs = createQueue();
  let erasures = 0;

  const historyTwin = (identity: string): EntryRow | undefined =>
    entriesWithIdentity(database, identity).find(({ kind }) => kind === 'history');

  /** After the commit, so that a failed one loses no picture. */
  function releasePictures(identities: string[]): void {
    for (const identity of identities) if (!historyTwin(identity)) pictures.remove(identity);
  }

  return {
    database,
    backup,
    pictures,
    journal: openJournal(paths),
    changed,
    scrubbed,
    remember(clip, superseded) {
      const entry = describeClip(clip);
      if (clip.content.type === 'picture') pictures.write(entry.identity, clip.content.picture);
      const row = database.transaction('quick', () => {
        const placeholder = superseded ? findEntry(database, superseded) : undefined;
        if (placeholder?.expiresFrom) deleteEntry(database, placeholder);
        const twin = historyTwin(entry.identity);
        if (twin) deleteEntry(database, twin);
        // Another source or date could take it out of its legal hold.
        const isHeld = twin !== undefined && heldNow(paths)(twin);
        // A copy relayed by a nameless helper should not erase where the text first came from.
        const provenance =
          twin && (isHeld || clip.source.type === 'unknown')
            ? { title: twin.title, source: JSON.parse(twin.source), ...(isHeld && { at: twin.at }) }
            : {};
        const expiresFrom = twin?.expiresFrom === null ? undefined : clock.notBehind(clip.at);
        return insertEntry(database, { ...entry, ...provenance, id: twin?.id, kind: 'history', expiresFrom })
          .row;
      });
      changed.emit();
      return row;
    },
    recordSave(entry) {
      const { row, record } = database.transaction('durable', () => {
        const found = historyTwin(entry.identity);
        // The save's date could take a twin out of its legal hold, so that one stays.
        const twin = found && heldNow(paths)(found) ? undefined : found;
        if (twin) deleteEntry(database, twin);
        return insertEntry(database, { ...entry, id: twin?.id, kind: 'saved' });
      });
      if (row.pictureType) releasePictures([row.identity]);
      changed.emit();
      return { row, record: record as ChainRecord };
    },
    erase(rows) {
      const tombstones = database.transaction('durable', () => {
        // Should the scrub be cut short, these have it done again.
        database.setFlag('scrub', true);
        database.setFlag('compact', true);
        return rows.flatMap((row) => {
          deleteEntry(database, row);
          markForgotten(database, filesOf(row));
          return row.kind === 'saved' ? appendRecord(database, 'erase', row.id, '') : [];
        });
      });
      erasures++;
      releasePictures(rows.map(({ identity }) => identity));
      changed.emit();
      return tombstones;
    },
    scrub: () =>
      scrubs.run(async () => {
        const covered = erasures;
        removeMigrationBackups(paths.archive);
        await backup.scrub().finally(database.wipe);
        if (erasures === covered) database.setFlag('scrub', false);
        scrubbed.emit();
      }),
    // In turn with the scrubs, which cannot work beside a reader.
    repair: ({ parsesRows } = { parsesRows: false }) =>
      scrubs.run(async () => {
        database.keepInPlace();
        const { passesIntegrityCheck } = await import('./integrity.ts');
        if (!(await passesIntegrityCheck({ path: databasePath(paths.archive), parsesRows })))
          database.replace();
        await backup.givenBack();
      }),
    async expire(days) {
      await backup.givenBack();
      const now = clock.believed();
      const removed = now === undefined ? 0 : await expireHistory(database, paths, now, days);
      if (removed > 0) {
        releasePictures(pictures.identities());
        changed.emit();
      }
      return removed;
    },
  };
}

export function describeClip(clip: Clip): Omit<NewEntry, 'kind'> {
  const { content, source, at } = clip;
  return {
    type: content.type,
    at,
    identity: identityOf(content),
    title: titleOf(clip),
    fileType: clip.detection?.typeId,
    source,
    text: textOf(content),
    html: 'html' in content ? content.html : undefined,
    pictureType: content.type === 'picture' ? content.picture.mediaType : undefined,
  };
}
