import { setTimeout as sleep } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import { createQueue } from '../../../base/async/queue.ts';
import type { CopyGrace } from '../copy-grace.ts';
import type { ClipboardWatcher, Desktop } from '../desktop.ts';
import { overtaken, timedOut, tooLarge } from '../failures.ts';
import type { Board, Contents, Dialect, Read } from './board.ts';
import type { Thread } from './thread.ts';

export interface BoardClipboard
  extends Pick<Desktop, 'watchClipboard' | 'awaitPendingCopy' | 'writeClipboard'> {
  /** Tells the watcher if the clipboard has changed. */
  look(): Promise<void>;
  readerOf(contents: Contents): Read;
}

const patienceMs = 4000;
const refusals = { silent: timedOut, overtaken, too_large: tooLarge };

export function createBoardClipboard(
  board: Pick<Thread<Board, unknown>, 'call'>,
  dialect: Dialect,
  grace: CopyGrace,
): BoardClipboard {
  const looking = createQueue();
  let watcher: ClipboardWatcher | undefined;
  let seen: Contents | undefined;

  function readerOf(contents: Contents): Read {
    return async (format, limit) => {
      if (!contents.formats.includes(format)) return undefined;
      const read = await whenFree(() => board.call('read', contents.revision, format, limit));
      if (typeof read === 'string') throw refusals[read]();
      contents.revision = read.revision;
      return read.bytes && Buffer.from(read.bytes.buffer, read.bytes.byteOffset, read.bytes.length);
    };
  }

  const look = (): Promise<void> =>
    looking.run(async () => {
      const contents = await board.call('list');
      if (!watcher || contents.revision === seen?.revision) return;
      const inherited = !seen;
      seen = contents;
      if (contents.isOwn) return;
      if (contents.formats.length === 0) return watcher.cleared();
      watcher.copied(() => dialect.offerOf(contents, readerOf(contents)), inherited);
      if (!inherited) grace.copyArrived();
    });

  return {
    look,
    readerOf,
    watchClipboard(given) {
      watcher = given;
      return look();
    },
    awaitPendingCopy: () => grace.wait().then(() => inTime(look())),
    async writeClipboard(content) {
      const formats = await dialect.formatsOf(content);
      await whenFree(() => board.call('write', formats));
    },
  };
}

/** Only one program can have the clipboard open, and every clipboard tool opens it right after a copy. */
async function whenFree<Value>(attempt: () => Promise<Value | 'busy'>): Promise<Exclude<Value, 'busy'>> {
  for (let waited = 0, delay = 5; waited < patienceMs; waited += delay, delay = Math.min(delay * 2, 100)) {
    const value = await inTime(attempt());
    if (value !== 'busy') return value as Exclude<Value, 'busy'>;
    await sleep(delay);
  }
  throw new HubError('busy', 'Another program keeps the clipboard to itself. Close it, and try again.');
}

async function inTime<Value>(work: Promise<Value>): Promise<Value> {
  const { promise: late, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(timedOut()), patienceMs);
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
