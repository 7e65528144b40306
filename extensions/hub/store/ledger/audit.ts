import { basename } from 'node:path';
import type { Tombstone } from '#core/retention/records.ts';
import type { Paths } from '../../base/paths.ts';
import type { ChainRecord } from '../archive/chain.ts';
import type { Database } from '../archive/database.ts';
import type { Queries } from '../archive/queries.ts';
import { type Encounter, encounterFiles, recordsIn } from './lines.ts';
import { digestOfLine, isLineAccepted, type Ledger, markLinesAccepted, type Receipt } from './receipts.ts';

export interface LedgerAudit {
  /** The saves that this installation wrote, as opposed to imported or found ones: how many files each id had. */
  written: Map<string, number>;
  differences: string[];
  /** The numbers of the receipts whose lines were changed, moved or removed. */
  broken: number[];
  /** The digests of lines that have no record in this chain, such as another machine's tombstones. */
  unrecordedLines: string[];
}

type Line = Partial<Encounter & Omit<Tombstone, 'files'>> & { files?: unknown };

const pageSize = 5000;
const titles: Record<Ledger, string> = { encounters: 'the encounter log', tombstones: 'tombstones.ndjson' };

/**
 * Compares the encounter log and the tombstones with their receipts and with the hash chain. This also
 * detects a chain that was truncated or rebuilt, which verifying the chain alone cannot.
 */
export async function auditLedgers(paths: Paths, database: Queries): Promise<LedgerAudit> {
  const since = database.note('chainStartedAt') ?? 0;
  // This is read before the files, so that a line the hub appends meanwhile is not reported as missing.
  const last = database.one<{ last: number | null }>('SELECT max(number) AS last FROM receipts')?.last ?? 0;
  const written = new Map<string, number>();
  const [differences, broken, unrecordedLines]: [string[], number[], string[]] = [[], [], []];
  const seen = new Set<number>();

  function reportBroken({ number, ledger, entryId, position }: Receipt, problem: string): void {
    broken.push(number);
    differences.push(`The line for record ${position} (save ${entryId}) ${problem} ${titles[ledger]}.`);
  }

  async function read(ledger: Ledger, file: string): Promise<void> {
    const title = titles[ledger];
    let latest = 0;
    for await (const line of recordsIn<Line>(file)) {
      const { hash, action = 'erase', at = line.removedUtc } = line;
      const [id, position, time] = [String(line.id), Number(line.position ?? 0), Date.parse(String(at))];
      const record = database.one<ChainRecord>('SELECT * FROM records WHERE position = ?', position);
      const receipt = database.one<Receipt>(
        'SELECT * FROM receipts WHERE ledger = ? AND position = ? AND entryId = ?',
        ledger,
        position,
        id,
      );
      const digest = digestOfLine(line);
      const isAsWritten = receipt?.digest === digest;
      const isOfThisChain = record !== undefined && record.hash === hash;
      if (!isAsWritten && ((time < since && !isOfThisChain) || isLineAccepted(database, digest))) continue;
      if (receipt) {
        if (seen.has(receipt.number)) reportBroken(receipt, 'was added a second time to');
        else if (!isAsWritten) reportBroken(receipt, 'was changed in');
        else if (receipt.number < latest) reportBroken(receipt, 'is out of order in');
        seen.add(receipt.number);
        latest = Math.max(latest, receipt.number);
        // Position 0 marks a removal that finished after the archive was lost, so it has no record.
        if (!isAsWritten || position === 0) continue;
      }
      if (!position || (ledger === 'tombstones' && !isOfThisChain)) unrecordedLines.push(digest);
      if (!position) differences.push(`A line that names no record was added to ${basename(file)}.`);
      else if (!record)
        differences.push(`Record ${position} (save ${id}) is in ${title} but missing from the archive.`);
      else if (
        record.hash !== hash ||
        record.entryId !== id ||
        record.action !== action ||
        record.at !== time
      )
        differences.push(`Record ${position} (save ${id}) differs from ${title}.`);
      else if (action === 'save' && line.spaceId) written.set(id, Number(line.files));
    }
  }

  for (const file of await encounterFiles(paths)) await read('encounters', file);
  await read('tombstones', paths.evidence.tombstones);
  for (let after = 0; after < last; after += pageSize)
    for (const receipt of database.all<Receipt>(
      "SELECT * FROM receipts WHERE number > ? AND number <= ? AND ledger != 'excused'",
      after,
      Math.min(after + pageSize, last),
    ))
      if (!seen.has(receipt.number)) reportBroken(receipt, 'is missing from');
  return { written, differences, broken, unrecordedLines };
}

/** Accepts the lines that the user has changed, removed or added on purpose, and returns how many. */
export async function acceptLedgers(paths: Paths, database: Database): Promise<number> {
  const audit = await auditLedgers(paths, database);
  const broken = new Set(audit.broken);
  if (broken.size > 0)
    database.transaction('durable', () => {
      for (const number of broken) database.run('DELETE FROM receipts WHERE number = ?', number);
    });
  return broken.size + (audit.differences.length > 0 ? await acceptUnrecordedLines(paths, database) : 0);
}

export async function acceptUnrecordedLines(paths: Paths, database: Database): Promise<number> {
  const { unrecordedLines } = await auditLedgers(paths, database);
  markLinesAccepted(database, unrecordedLines);
  return unrecordedLines.length;
}
