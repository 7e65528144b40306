import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { createQueue } from '../../base/async/queue.ts';
import { sha256 } from '../../base/digest.ts';
import { syncFolder } from '../../base/fs/durable.ts';
import { makePrivateFolder } from '../../base/paths.ts';
import type { Database } from '../archive/database.ts';
import type { Queries } from '../archive/queries.ts';

// The archive keeps a receipt for each line of the encounter log and each tombstone, taken only once the line is on
// disk. So a crash can leave a line without a receipt, but only a deletion leaves a receipt without its line.

export type Ledger = 'encounters' | 'tombstones';

export interface Receipt {
  /** The order in which the lines were written. */
  number: number;
  ledger: Ledger;
  entryId: string;
  /** The position in the hash chain of the record that the line describes. */
  position: number;
  digest: string;
}

const appends = createQueue();

/** Hashes the parsed line, so that its encoding and spacing do not matter. */
export function digestOfLine(line: object): string {
  return sha256(JSON.stringify(line));
}

export function appendToLedger(
  database: Database,
  ledger: Ledger,
  path: string,
  lines: { id: string; position?: number }[],
): Promise<void> {
  return appends.run(async () => {
    await appendDurably(path, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
    database.transaction('quick', () => {
      for (const line of lines)
        database.run(
          'REPLACE INTO receipts (ledger, entryId, position, digest) VALUES (?, ?, ?, ?)',
          ledger,
          line.id,
          line.position ?? 0,
          digestOfLine(line),
        );
    });
  });
}

/** Marks lines that have no chain record as accepted, so that the audit no longer reports them. */
export function markLinesAccepted(database: Database, digests: string[]): void {
  database.transaction('durable', () => {
    for (const digest of digests)
      database.run("REPLACE INTO receipts VALUES (NULL, 'excused', ?, 0, ?)", digest, digest);
  });
}

export function isLineAccepted(database: Queries, digest: string): boolean {
  const sql = "SELECT 1 FROM receipts WHERE ledger = 'excused' AND position = 0 AND entryId = ?";
  return database.one(sql, digest) !== undefined;
}

/** Appends and syncs. If a crash or a full disk left the last line unfinished, a line break is added first. */
async function appendDurably(path: string, text: string): Promise<void> {
  makePrivateFolder(dirname(path));
  const file = await open(path, 'a+', 0o600);
  try {
    const { size } = await file.stat();
    const { buffer: last } = await file.read(Buffer.from('\n'), 0, 1, Math.max(0, size - 1));
    await file.appendFile(String(last) === '\n' ? text : `\n${text}`);
    await file.datasync();
    if (size === 0) await syncFolder(dirname(path));
  } finally {
    await file.close();
  }
}
