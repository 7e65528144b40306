import { existsSync } from 'node:fs';
import type { SavedFile } from '#core/entries.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { attachment, type BackupFile } from '../../store/archive/backup/backup-file.ts';
import { appendRecord, type ChainRecord, digestOf, matchesDigest } from '../../store/archive/chain.ts';
import type { Database } from '../../store/archive/database.ts';
import {
  contentOf,
  deleteEntry,
  entriesWithIdentity,
  findEntry,
  lastRecordsById,
  savesAfter,
  storeInOldPlace,
} from '../../store/archive/entries.ts';
import { legalHoldTest } from '../../store/archive/held-entries.ts';
import { type EntryRow, filesOf, identityOf, type StoredEntry } from '../../store/archive/rows.ts';
import { longTextName, pictureName } from './config-files.ts';

/**
 * Returns a function that merges one backup entry into the archive and says whether it added anything. Call
 * that function inside a transaction.
 */
export function createMerger(
  { archive: { database, pictures, clock }, paths }: { paths: Paths; archive: Archive },
  backup: BackupFile,
): (entry: StoredEntry) => boolean {
  const isHeld = legalHoldTest(paths, database);
  const lastRecords = lastRecordsById(database);
  const placeholders = placeholdersByHash(database, backup, lastRecords);

  function mergeCopy(entry: StoredEntry): boolean {
    if (entriesWithIdentity(database, entry.identity).some(({ kind }) => kind === 'history')) return false;
    const bytes = attachment(backup, pictureName(entry.identity));
    const picture = bytes && entry.pictureType && { mediaType: entry.pictureType, bytes };
    // A picture's identity is used as a file name, so it is recomputed, not trusted.
    const identity = entry.pictureType
      ? identityOf(picture ? { type: 'picture', picture } : { type: 'text', text: entry.id })
      : entry.identity;
    if (picture) pictures.write(identity, picture);
    const longText = entry.longBytes !== null && attachment(backup, longTextName(identity));
    if (longText) database.longTexts.files.write(identity, longText, { isDurable: true });
    storeInOldPlace(database, {
      ...entry,
      identity,
      expiresFrom: entry.expiresFrom === null ? null : clock.expiryStart(),
    });
    return true;
  }

  function removePlaceholder({ path, sha256 }: SavedFile): void {
    const duplicates = (placeholders.get(sha256) ?? []).flatMap((id) => findEntry(database, id) ?? []);
    const placeholder =
      duplicates.find((row) => filesOf(row)[0]?.path === path) ??
      (existsSync(path) ? undefined : duplicates[0]);
    if (!placeholder || isHeld(placeholder)) return;
    deleteEntry(database, placeholder);
    appendRecord(database, 'erase', placeholder.id, '');
  }

  function mergeSave(entry: StoredEntry, present: EntryRow | undefined): boolean {
    const isRecorded = (digest: string): boolean => lastRecords.get(entry.id)?.digest === digest;
    const isAsRecorded = matchesDigest(entry, entry, isRecorded);
    // A space's records hold less of a save than its backup does.
    const isPartial =
      present && filesOf(present)[0]?.received && !filesOf(entry)[0]?.received && !isHeld(present);
    // Otherwise a save is replaced only if it no longer matches its record and the backup's copy does.
    if (
      present?.kind === 'saved' &&
      !isPartial &&
      (!isAsRecorded || matchesDigest(present, contentOf(database, present), isRecorded))
    )
      return false;
    if (present) deleteEntry(database, present);
    else for (const file of filesOf(entry)) removePlaceholder(file);
    storeInOldPlace(database, entry);
    if (!isAsRecorded) appendRecord(database, 'save', entry.id, digestOf(entry, entry));
    return true;
  }

  return (entry) => {
    const present = findEntry(database, entry.id);
    return entry.kind === 'saved' ? mergeSave(entry, present) : !present && mergeCopy(entry);
  };
}

/**
 * Finds the placeholder entries that reindexing made from files alone. A restored save replaces its
 * placeholder.
 */
function placeholdersByHash(
  database: Database,
  backup: BackupFile,
  lastRecords: Map<string, ChainRecord>,
): Map<string | undefined, string[]> {
  const inBackup = new Set(
    backup.all<{ id: string }>("SELECT id FROM entries WHERE kind = 'saved'").map(({ id }) => id),
  );
  const placeholders = new Map<string | undefined, string[]>();
  for (const row of savesAfter(database, 0)) {
    const [first] = filesOf(row);
    if (first?.foreign && first.sha256 && !inBackup.has(row.id) && lastRecords.get(row.id)?.action === 'save')
      placeholders.set(first.sha256, [...(placeholders.get(first.sha256) ?? []), row.id]);
  }
  return placeholders;
}
