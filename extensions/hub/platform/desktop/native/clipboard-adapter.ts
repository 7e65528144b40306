import { setTimeout as sleep } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import { createQueue } from '../../../base/async/queue.ts';
import type { CopyGrace } from '../copy-grace.ts';
import type { ClipboardWatcher, Desktop } from '../desktop.ts';
import { superseded, timedOut, tooLarge } from '../failures.ts';
import type { ClipboardCodec, ClipboardSnapshot, NativeClipboard, ReadFormat } from './native-clipboard.ts';
import type { Thread } from './thread.ts';

export interface ClipboardAdapter
  extends Pick<Desktop, 'watchClipboard' | 'awaitPendingCopy' | 'writeClipboard'> {
  /** Tells the watcher if the clipboard has changed. */
  checkForChange(): Promise<void>;
  readerOf(contents: ClipboardSnapshot): ReadFormat;
}

const timeoutMs = 4000;
const readErrors = { unresponsive: timedOut, superseded, too_large: tooLarge };

export function createClipboardAdapter(
  nativeClipboard: Pick<Thread<NativeClipboard, unknown>, 'call'>,
  codec: ClipboardCodec,
  grace: CopyGrace,
): ClipboardAdapter {
  const checkQueue = createQueue();
  let watcher: ClipboardWatcher | undefined;
  let seen: ClipboardSnapshot | undefined;

  function readerOf(contents: ClipboardSnapshot): ReadFormat {
    return async (format, limit) => {
      if (!contents.formats.includes(format)) return undefined;
      const read = await retryWhileBusy(() => nativeClipboard.call('read', contents.revision, format, limit));
      if (typeof read === 'string') throw readErrors[read]();
      contents.revision = read.revision;
      return read.bytes && Buffer.from(read.bytes.buffer, read.bytes.byteOffset, read.bytes.length);
    };
  }

  const checkForChange = (): Promise<void> =>
    checkQueue.run(async () => {
      const contents = await nativeClipboard.call('list');
      if (!watcher || contents.revision === seen?.revision) return;
      const inherited = !seen;
      seen = contents;
      if (contents.isOwn) return;
      if (contents.formats.length === 0) return watcher.cleared();
      watcher.copied(() => codec.offerOf(contents, readerOf(contents)), inherited);
      if (!inherited) grace.copyArrived();
    });

  return {
    checkForChange,
    readerOf,
    watchClipboard(given) {
      watcher = given;
      return checkForChange();
    },
    awaitPendingCopy: () => grace.wait().then(() => withTimeout(checkForChange())),
    async writeClipboard(content) {
      const formats = [...(content.appFormats ?? []), ...(await codec.formatsOf(content))];
      await retryWhileBusy(() => nativeClipboard.call('write', formats));
    },
  };
}

/** Only one program can have the clipboard open, and every clipboard tool opens it right after a copy. */
async function retryWhileBusy<Value>(
  attempt: () => Promise<Value | 'busy'>,
): Promise<Exclude<Value, 'busy'>> {
  for (let waited = 0, delay = 5; waited < timeoutMs; waited += delay, delay = Math.min(delay * 2, 100)) {
    const value = await withTimeout(attempt());
    if (value !== 'busy') return value as Exclude<Value, 'busy'>;
    await sleep(delay);
  }
  throw new HubError('busy', 'Another program keeps the clipboard to itself. Close it, and try again.');
}

async function withTimeout<Value>(work: Promise<Value>): Promise<Value> {
  const { promise: late, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(timedOut()), timeoutMs);
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
