import { type Clip, type Content, sizeOf, textOf } from '#core/clips/clip.ts';
import { titleOf } from '#core/clips/title.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { createQueue, type Queue } from '../../base/async/queue.ts';
import { createSignal, type Signal } from '../../base/async/signal.ts';
import { type ContentFolder, contentFolder } from '../../base/encryption/content-folder.ts';
import type { Keys } from '../../base/encryption/key.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import { type AppFormatStore, appFormatStore } from './app-formats.ts';
import { type AutomaticBackup, createAutomaticBackup } from './backup/automatic.ts';
import { appendRecord, type ChainRecord } from './chain.ts';
import { type Clock, watchClock } from './clock.ts';
import { type Database, openDatabase } from './database.ts';
import { databasePath, removeMigrationBackups } from './database-file.ts';
import { rangeInside } from './disk-files.ts';
import {
  deleteEntry,
  entriesWithIdentity,
  findEntry,
  inheritedFrom,
  insertEntry,
  type NewEntry,
} from './entries.ts';
import { historyExpiry, type Limit } from './expiry.ts';
import { holdReserve, releaseReserve } from './forgetting-reserve.ts';
import { fileFingerprint, markForgotten } from './forgotten-files.ts';
import { legalHoldTest, refuseIfHeld } from './held-entries.ts';
import { type HistoryLimits, historyLimits } from './history-limits.ts';
import { type HistoryPictures, historyPictures } from './history-pictures.ts';
import { measureHistory, noteGrowth } from './history-size.ts';
import { type Journal, openJournal } from './journal.ts';
import type { StagedText } from './long-texts.ts';
import { type EntryRow, identityOf, presentFilesOf } from './rows.ts';
import { dropRecordBodies, queueForPublishing } from './unpublished.ts';

export interface Archive {
  database: Database;
  backup: AutomaticBackup;
  pictures: HistoryPictures;
  appFormats: AppFormatStore;
  journal: Journal;
  /** The folders of all the files that hold content beside the database. */
  contentFolders: ContentFolder[];
  clock: Clock;
  limits: HistoryLimits;
  changed: Signal<void>;
  holdsChanged: Signal<void>;
  /**
   * Adds a copy to history, or moves its duplicate to the top. `superseded` is the id of an entry that this
   * copy corrects.
   */
  addToHistory(clip: Clip, superseded?: string, staged?: StagedText): EntryRow;
  /** Adds a copy of any size to history, without holding up the event loop. */
  recordCopy(clip: Clip, superseded?: string): Promise<EntryRow>;
  historyBytes(): Promise<number>;
  findInHistory(content: Content): EntryRow | undefined;
  /** Records a save durably. If history holds an unpinned duplicate, the save replaces it and takes its id. */
  recordSave(entry: Omit<NewEntry, 'kind'>): { row: EntryRow; record: ChainRecord };
  /**
   * Deletes entries durably, and returns a tombstone for each save. It throws if one is held. Call `scrub` after
   * the last erasure.
   */
  erase(rows: EntryRow[], options?: { filesStay: boolean }): ChainRecord[];
  /**
   * Overwrites the traces of erased entries in the app's files. Their index tokens are removed later, in the
   * background.
   */
  scrub(): Promise<void>;
  scrubbed: Signal<void>;
  /** Runs a task that reads the whole file, which no scrub could wait for. */
  betweenScrubs: Queue['run'];
  /**
   * Rebuilds the archive if it fails the integrity check. Without `parsesRows`, a garbled row is left for
   * `verify` to report.
   */
  repair(options?: { parsesRows: boolean }): Promise<void>;
  /** Removes the history that is past a limit, and returns the number of entries removed. */
  expire(limit: Limit): Promise<number>;
  /** Counts the entries that `expire` would remove. */
  countExpiring(limit: Limit): Promise<number>;
}

export function openArchive(paths: Paths, keys: Keys = {}): Archive {
  const database = openDatabase(paths.archive, keys);
  const backup = createAutomaticBackup(database, paths.archive);
  const clock = watchClock(database);
  const onGrowth = (bytes: number): void => database.transaction('quick', () => noteGrowth(database, bytes));
  const pictureFiles = contentFolder(paths.historyPictures, keys, { hidesNames: true });
  const formatFiles = contentFolder(paths.appFormats, keys);
  const pictures = historyPictures(pictureFiles, onGrowth);
  const appFormats = appFormatStore(formatFiles, onGrowth);
  const journal = openJournal(paths, keys);
  const expiry = historyExpiry(database, paths, clock, { pictures, appFormats });
  const { longTexts } = database;
  const [changed, scrubbed] = [createSignal(), createSignal()];
  const scrubs = createQueue();
  let erasures = 0;

  const historyDuplicate = (identity: string): EntryRow | undefined =>
    entriesWithIdentity(database, identity).find(({ kind }) => kind === 'history');

  /**
   * Deletes the pictures and long texts that history no longer uses. Call it after the commit, so that a failed
   * commit loses none.
   */
  function releaseFiles(identities: string[]): void {
    for (const identity of identities.filter((each) => !historyDuplicate(each))) {
      pictures.remove(identity);
      longTexts.remove(identity);
    }
  }

  /** If the reserve was not enough, the automatic backup makes way. It is written again when there is room. */
  function makeRoomAfter(error: unknown): void {
    if (!hasCode(toHubError(error), 'disk_full', 'io_failed')) throw error;
    backup.discard();
  }

  /** The files inside a saved folder have entries of their own. */
  const foundInside = (row: EntryRow): EntryRow[] =>
    presentFilesOf(row).flatMap(({ path }) =>
      database.all<EntryRow>(
        'SELECT entries.* FROM diskFiles JOIN entries ON id = entryId WHERE path > ? AND path < ? AND salt IS NULL',
        ...rangeInside(path),
      ),
    );

  const archive: Archive = {
    database,
    backup,
    pictures,
    appFormats,
    journal,
    contentFolders: [pictureFiles, formatFiles, longTexts.files, journal.files],
    betweenScrubs: scrubs.run,
    clock,
    limits: historyLimits(database, clock),
    countExpiring: expiry.count,
    changed,
    holdsChanged: createSignal(),
    scrubbed,
    findInHistory: (content) => historyDuplicate(identityOf(content)),
    historyBytes: () => measureHistory(database, { pictures, appFormats }),
    async recordCopy(clip, superseded) {
      const maxBytes = database.note('historyMaxBytes');
      // It would push all other history out, and then go itself.
      if (maxBytes && sizeOf(clip.content) > maxBytes)
        throw new HubError(
          'too_large',
          'It is larger than all of history may be. Raise history.maxBytes to keep such copies.',
        );
      const staged = await longTexts.stage(clip.content);
      const replaced = superseded ? findEntry(database, superseded) : undefined;
      try {
        return archive.addToHistory(clip, superseded, staged);
      } finally {
        staged?.discard();
        releaseFiles([identityOf(clip.content), ...(replaced ? [replaced.identity] : [])]);
      }
    },
    addToHistory(clip, superseded, staged) {
      const entry = { ...describeClip(clip), ...staged?.fields };
      staged?.commit(entry.identity);
      if (clip.content.type === 'picture') pictures.write(entry.identity, clip.content.picture);
      const row = database.transaction('quick', () => {
        const placeholder = superseded ? findEntry(database, superseded) : undefined;
        if (placeholder?.expiresFrom && !legalHoldTest(paths, database)(placeholder))
          deleteEntry(database, placeholder);
        const duplicate = historyDuplicate(entry.identity);
        if (duplicate) deleteEntry(database, duplicate);
        // A held entry keeps its source and date, because changing them could take it out of its legal hold.
        const isHeld = duplicate !== undefined && legalHoldTest(paths, database)(duplicate);
        // A copy relayed by a nameless helper should not erase where the text first came from.
        const provenance =
          duplicate && (isHeld || clip.source.type === 'unknown')
            ? {
                title: duplicate.title,
                source: JSON.parse(duplicate.source),
                ...(isHeld && { at: duplicate.at }),
              }
            : {};
        const expiresFrom = duplicate?.expiresFrom === null ? undefined : clock.expiryStart(clip.at);
        return insertEntry(database, {
          ...entry,
          ...provenance,
          ...inheritedFrom(duplicate),
          uses: duplicate ? duplicate.uses + 1 : 0,
          kind: 'history',
          expiresFrom,
        }).row;
      });
      // Those of an earlier copy of the same text would paste as something else.
      if (row.uses > 0) appFormats.remove(row.id);
      if (superseded && !findEntry(database, superseded)) appFormats.remove(superseded);
      changed.emit();
      return row;
    },
    recordSave(entry) {
      const { row, record } = database.transaction('durable', () => {
        const found = historyDuplicate(entry.identity);
        // A pinned duplicate stays in history with its pin. So does a held one, because the save's date could
        // take it out of its legal hold.
        const duplicate =
          found && (found.expiresFrom === null || legalHoldTest(paths, database)(found)) ? undefined : found;
        if (duplicate) deleteEntry(database, duplicate);
        return insertEntry(database, { ...entry, id: undefined, ...inheritedFrom(duplicate), kind: 'saved' });
      });
      releaseFiles([row.identity]);
      changed.emit();
      return { row, record: record as ChainRecord };
    },
    erase(given, { filesStay } = { filesStay: true }) {
      const rows = [
        ...new Map([...given, ...given.flatMap(foundInside)].map((row) => [row.id, row])).values(),
      ];
      refuseIfHeld(paths, database, rows);
      const deleteAll = (): ChainRecord[] =>
        database.transaction('durable', () => {
          // If the scrub is interrupted, these flags make the next start repeat it.
          database.setFlag('scrub', true);
          database.setFlag('compact', true);
          return rows.flatMap((row) => {
            deleteEntry(database, row);
            const marks = filesStay ? presentFilesOf(row).flatMap((file) => fileFingerprint(file) ?? []) : [];
            markForgotten(database, marks);
            if (row.salt === null) return [];
            dropRecordBodies(database, row.id);
            queueForPublishing(database, row.id, marks);
            return appendRecord(database, 'erase', row.id, '');
          });
        });
      let tombstones: ChainRecord[];
      releaseReserve(paths.archive);
      try {
        tombstones = deleteAll();
      } catch (error) {
        makeRoomAfter(error);
        tombstones = deleteAll();
      }
      erasures++;
      for (const { id } of rows) appFormats.remove(id);
      releaseFiles(rows.map(({ identity }) => identity));
      changed.emit();
      return tombstones;
    },
    scrub: () =>
      scrubs.run(async () => {
        const covered = erasures;
        removeMigrationBackups(paths.archive);
        await backup
          .scrub()
          .catch(makeRoomAfter)
          .finally(() =>
            database.wipe().catch((error: unknown) => {
              makeRoomAfter(error);
              return database.wipe();
            }),
          );
        if (erasures === covered) database.setFlag('scrub', false);
        holdReserve(paths.archive);
        scrubbed.emit();
      }),
    // Repair shares the scrubs' queue, because a scrub cannot run while the integrity check reads the file.
    repair: ({ parsesRows } = { parsesRows: false }) =>
      scrubs.run(async () => {
        database.rewriteIfDeleted();
        const { passesIntegrityCheck } = await import('./integrity.ts');
        if (
          !(await passesIntegrityCheck({
            path: databasePath(paths.archive),
            key: database.key(),
            parsesRows,
          }))
        )
          database.replace();
        await backup.historyRestored();
      }),
    async expire(limit) {
      await backup.historyRestored();
      const removed = await expiry.remove(limit);
      if (removed > 0) {
        for (const id of appFormats.ids()) if (!findEntry(database, id)) appFormats.remove(id);
        releaseFiles([...pictures.identities(), ...longTexts.identities()]);
        changed.emit();
      }
      return removed;
    },
  };
  return archive;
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
