import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { sha256 } from '../../base/digest.ts';
import { chainIdOf, ledgerHolds } from './hold-ledger.ts';
import type { Queries } from './queries.ts';
import type { ContentRow, EntryRow } from './rows.ts';

export interface ChainRecord {
  position: number;
  /**
   * `revise` records that the user moved, edited or deleted a save's files. `erase` is a save's tombstone.
   * `hold` and `release` are of a legal hold.
   */
  action: 'save' | 'revise' | 'erase' | 'hold' | 'release';
  entryId: string;
  at: number;
  digest: string;
  hash: string;
}

type Recorded = Pick<ContentRow, 'text' | 'html'>;

const pageSize = 500;

function hashOfFields(...fields: unknown[]): string {
  return sha256(JSON.stringify(fields));
}

/**
 * The digest is salted. Erasing the entry deletes the salt, so the remaining digest cannot confirm a guess at
 * the content.
 */
export function digestOf(entry: EntryRow, content: Recorded): string {
  return hashOfFields(...fieldsOf(entry, content), entry.space, entry.fileType);
}

/**
 * Tests an entry's digest in both forms: records from before format 3 leave out the space and the detected
 * type.
 */
export function matchesDigest(
  entry: EntryRow,
  content: Recorded,
  isExpected: (digest: string) => boolean,
): boolean {
  return isExpected(digestOf(entry, content)) || isExpected(hashOfFields(...fieldsOf(entry, content)));
}

function fieldsOf({ salt, type, at, title, source, files }: EntryRow, { text, html }: Recorded): unknown[] {
  return [salt, type, at, title, source, files, text, html];
}

function hashOf(previous: string, record: Omit<ChainRecord, 'hash'>): string {
  return hashOfFields(previous, record.position, record.action, record.entryId, record.at, record.digest);
}

export function lastPosition(database: Queries): number {
  return database.one<{ last: number | null }>('SELECT max(position) AS last FROM records')?.last ?? 0;
}

/**
 * Marks the current chain as a fresh start. After the user deletes the archive, the encounter log still has
 * lines from the old chain, which the audit must ignore.
 */
export function acceptNewChain(database: Queries): void {
  const first = database.one<ChainRecord>('SELECT at FROM records WHERE position = 1')?.at ?? Date.now();
  if (first > (database.note('chainStartedAt') ?? 0)) database.setNote('chainStartedAt', first);
}

export function wasErased(database: Queries, entryId: string): boolean {
  return database.one("SELECT 1 FROM records WHERE action = 'erase' AND entryId = ?", entryId) !== undefined;
}

export function appendRecord(
  database: Queries,
  action: ChainRecord['action'],
  entryId: string,
  digest: string,
): ChainRecord {
  const last = database.one<ChainRecord>('SELECT position, hash FROM records ORDER BY position DESC LIMIT 1');
  const record = { position: (last?.position ?? 0) + 1, action, entryId, at: Date.now(), digest };
  const hash = hashOf(last?.hash ?? '', record);
  database.run(
    'INSERT INTO records VALUES (?, ?, ?, ?, ?, ?)',
    record.position,
    action,
    entryId,
    record.at,
    digest,
    hash,
  );
  return { ...record, hash };
}

export async function verifyChain(database: Queries): Promise<{ records: number; differences: string[] }> {
  const broken: string[] = [];
  // Keyed by entry id, because only a save's last record describes its current state.
  const suspect = new Map<string, string>();
  let last = { position: 0, hash: '' };
  for (;;) {
    const page = database.all<ChainRecord>(
      'SELECT * FROM records WHERE position > ? ORDER BY position LIMIT ?',
      last.position,
      pageSize,
    );
    if (page.length === 0) break;
    for (const record of page) {
      if (record.hash !== hashOf(last.hash, record))
        broken.push(`Record ${record.position} does not follow from the one before it.`);
      const difference = compare(database, record);
      if (difference) suspect.set(record.entryId, difference);
      else suspect.delete(record.entryId);
      last = record;
    }
    await yieldToEventLoop();
  }
  const unrecorded = database
    .all<{ id: string }>(
      "SELECT id FROM entries WHERE kind = 'saved' AND salt IS NOT NULL EXCEPT SELECT entryId FROM records WHERE position > 0",
    )
    .map(({ id }) => `Save ${id} has no record.`);
  return { records: last.position, differences: [...broken, ...suspect.values(), ...unrecorded] };
}

function compare(database: Queries, { action, entryId, digest }: ChainRecord): string | undefined {
  if (action === 'hold' || action === 'release') {
    const hold = ledgerHolds(database).find((other) => chainIdOf(other) === entryId);
    return hold && sha256(JSON.stringify(hold)) === digest
      ? undefined
      : `Legal ${entryId.replace(':', ' ')} differs from its record.`;
  }
  const entry = database.one<EntryRow & ContentRow>(
    'SELECT entries.*, text, html FROM entries JOIN contents USING (seq) WHERE id = ?',
    entryId,
  );
  if (action === 'erase')
    return entry?.kind === 'saved' ? `Save ${entryId} was erased, but is in the archive again.` : undefined;
  if (!entry) return `Save ${entryId} is missing and has no tombstone.`;
  return entry.kind === 'saved' && matchesDigest(entry, entry, (own) => own === digest)
    ? undefined
    : `Save ${entryId} differs from its record.`;
}
