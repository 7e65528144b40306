import { setImmediate as breathe } from 'node:timers/promises';
import { type Clip, textOf } from '#core/clips/clip.ts';
import { titleOf } from '#core/clips/title.ts';
import type { Paths } from '../system/paths.ts';
import { createSignal, type Signal } from '../system/signal.ts';
import { appendRecord, type ChainRecord } from './chain.ts';
import { type Database, openDatabase } from './database.ts';
import { deleteEntry, entriesWithIdentity, findEntry, insertEntry, type NewEntry } from './entries.ts';
import { type HistoryPictures, historyPictures } from './history-pictures.ts';
import { type EntryRow, identityOf } from './rows.ts';

export interface Archive {
  database: Database;
  pictures: HistoryPictures;
  changed: Signal<void>;
  /** Adds a copy to history, or moves its twin to the top. `superseded` is an entry that it corrects. */
  remember(clip: Clip, superseded?: string): EntryRow;
  /** Durable. The save takes the place and the id of its twin in history. */
  recordSave(entry: Omit<NewEntry, 'kind'>): { row: EntryRow; record: ChainRecord };
  /** Also erases its twin in history. A save leaves a tombstone, which is returned. */
  forget(row: EntryRow): ChainRecord | undefined;
  /** Removes unpinned history from before a time, and returns how much. */
  expire(before: number): Promise<number>;
}

const expiryBatch = 50;

export function openArchive(paths: Paths): Archive {
  const database = openDatabase(paths.archive);
  const pictures = historyPictures(paths.historyPictures);
  const changed = createSignal();

  const historyTwin = (identity: string): EntryRow | undefined =>
    entriesWithIdentity(database, identity).find(({ kind }) => kind === 'history');

  /** After the commit, so that a failed one loses no picture. */
  function releasePictures(identities: string[]): void {
    for (const identity of identities) if (!historyTwin(identity)) pictures.remove(identity);
  }

  return {
    database,
    pictures,
    changed,
    remember(clip, superseded) {
      const entry = describeClip(clip);
      if (clip.content.type === 'picture') pictures.write(entry.identity, clip.content.picture);
      const row = database.transaction('quick', () => {
        const placeholder = superseded ? findEntry(database, superseded) : undefined;
        if (placeholder?.expiresFrom) deleteEntry(database, placeholder);
        const twin = historyTwin(entry.identity);
        if (twin) deleteEntry(database, twin);
        // A copy relayed by a nameless helper should not erase where the text first came from.
        const provenance =
          twin && clip.source.type === 'unknown'
            ? { title: twin.title, source: JSON.parse(twin.source) }
            : {};
        const expiresFrom = twin?.expiresFrom === null ? undefined : clip.at;
        return insertEntry(database, { ...entry, ...provenance, id: twin?.id, kind: 'history', expiresFrom })
          .row;
      });
      changed.emit();
      return row;
    },
    recordSave(entry) {
      const { row, record } = database.transaction('durable', () => {
        const twin = historyTwin(entry.identity);
        if (twin) deleteEntry(database, twin);
        return insertEntry(database, { ...entry, id: twin?.id, kind: 'saved' });
      });
      if (row.pictureType) releasePictures([row.identity]);
      changed.emit();
      return { row, record: record as ChainRecord };
    },
    forget(row) {
      const tombstone = database.transaction('durable', () => {
        const doomed = entriesWithIdentity(database, row.identity).filter(
          ({ id, kind }) => id === row.id || kind === 'history',
        );
        for (const entry of doomed) deleteEntry(database, entry);
        return row.kind === 'saved' ? appendRecord(database, 'erase', row.id, '') : undefined;
      });
      releasePictures([row.identity]);
      changed.emit();
      database.scrub();
      return tombstone;
    },
    async expire(before) {
      let removed = 0;
      for (;;) {
        const batch = database.all<EntryRow>(
          'SELECT * FROM entries WHERE expiresFrom < ? LIMIT ?',
          before,
          expiryBatch,
        );
        if (batch.length === 0) break;
        database.transaction('quick', () => {
          for (const row of batch) deleteEntry(database, row);
        });
        removed += batch.length;
        await breathe();
      }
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
