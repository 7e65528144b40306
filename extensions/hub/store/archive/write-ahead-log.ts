import { closeSync, openSync, readSync } from 'node:fs';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import type { Connection } from '../../base/sqlite.ts';
import { inTransaction, type Queries } from './queries.ts';
import { pageNumbers, wipeSlack } from './slack-space.ts';

// Every changed page passes through the log, and has its slack wiped when a checkpoint has put it into the
// database. So an erasure has only the log's pages left to wipe, however large the database is. The log is reused
// only afterwards: after a crash it still lists them, and repairs a page that was torn while being wiped.

/** The checkpoints of a connection in WAL mode. SQLite's automatic ones must be off. */
export interface WriteAheadLog {
  /** The number of pages that wait for a checkpoint. */
  backlog(): number;
  /** Moves what it can into the database, without waiting for readers. */
  checkpoint(): void;
  /** Moves everything, and truncates the log. Returns false if another program is reading it. */
  empty(): boolean;
  /** Overwrites the remains of deleted rows. Only the first time does it read the whole of an older version's file. */
  wipe(): Promise<void>;
  /** Closes the connection, after a last checkpoint. */
  close(): void;
  /** Closes the connection to a file that is damaged, or no longer at its path. */
  abandon(): void;
}

// From section 4.1 of https://sqlite.org/fileformat2.html.
const [logHeaderBytes, frameHeaderBytes] = [32, 24];
const slicePages = 1000;

export function manageLog(connection: Connection, queries: Queries): WriteAheadLog {
  // Closing any descriptor of a file drops this process's POSIX locks on it, so this one stays open as long
  // as SQLite's.
  let rawFile: number | undefined;
  const unwiped = new Set<number>();

  function run(mode: 'NOOP' | 'PASSIVE' | 'FULL' | 'TRUNCATE'): {
    frames: number;
    left: number;
    isBusy: boolean;
  } {
    const { busy, log, checkpointed } =
      queries.one<Record<string, number>>(`PRAGMA wal_checkpoint(${mode})`) ?? {};
    return { frames: Number(log), left: Number(log) - Number(checkpointed), isBusy: busy !== 0 };
  }

  /** With the write lock held, no other program can give the file a newer page. */
  function wipePages(numbers: Iterable<number>): void {
    inTransaction(connection, () => {
      rawFile ??= openSync(connection.path, 'r+');
      wipeSlack(rawFile, connection.key, numbers);
    });
  }

  function checkpoint(mode: 'PASSIVE' | 'FULL'): boolean {
    if (log.backlog() > 0) {
      const { frames, left, isBusy } = run(mode);
      if (isBusy || left > 0) return false;
      for (const number of pagesIn(`${connection.path}-wal`, frames)) unwiped.add(number);
    }
    if (unwiped.size > 0) wipePages(unwiped);
    unwiped.clear();
    return true;
  }

  function emptyOrThrow(): void {
    // The cache still has pages as they were before they were wiped.
    connection.exec('PRAGMA shrink_memory');
    if (!log.empty())
      throw new HubError(
        'busy',
        'The entry is gone, but its traces stay until the other program that has the archive open closes it.',
      );
  }

  const log: WriteAheadLog = {
    backlog: () => run('NOOP').left,
    checkpoint: () => void checkpoint('PASSIVE'),
    empty: () => checkpoint('FULL') && !run('TRUNCATE').isBusy,
    async wipe() {
      if (!queries.note('isWiped')) {
        const pageCount = (): number =>
          queries.one<{ page_count: number }>('PRAGMA page_count')?.page_count ?? 0;
        for (let first = 1; first <= pageCount(); first += slicePages) {
          emptyOrThrow();
          wipePages(pageNumbers(first, slicePages));
          await yieldToEventLoop();
        }
        queries.setNote('isWiped', 1);
      }
      emptyOrThrow();
    },
    close() {
      try {
        if (connection.isOpen) log.checkpoint();
      } catch {
        // What stops this checkpoint, such as a full disk, stops the one at closing too, and the log stays.
      }
      log.abandon();
    },
    abandon() {
      connection.close();
      if (rawFile !== undefined) closeSync(rawFile);
      rawFile = undefined;
    },
  };
  return log;
}

function pagesIn(path: string, frames: number): number[] {
  const [file, word] = [openSync(path, 'r'), Buffer.alloc(4)];
  function wordAt(position: number): number {
    readSync(file, word, 0, word.length, position);
    return word.readUInt32BE();
  }
  try {
    const frameBytes = frameHeaderBytes + wordAt(8);
    return Array.from({ length: frames }, (_, frame) => wordAt(logHeaderBytes + frame * frameBytes));
  } finally {
    closeSync(file);
  }
}
