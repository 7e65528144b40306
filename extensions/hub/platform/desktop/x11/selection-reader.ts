import type { Property, XEvent } from 'x11';
import { superseded, timedOut, tooLarge } from '../failures.ts';
import { type Connection, request, wordsOf } from './connection.ts';

/** The period during which one program owns the clipboard. */
export interface Ownership {
  owner: number;
  /** When the owner took the clipboard, by the server's clock, or 0 if unknown. */
  since: number;
  /** The sequence number of our last request before the owner changed. Later requests reach the new owner. */
  endedAfter?: number;
  ended: AbortSignal;
}

export type Convert = (ownership: Ownership, target: string, limit: number) => Promise<Property | undefined>;

const answerTimeoutMs = 4000;
// A superseded owner usually answers at once or never, and the next copy is waiting to be read.
const supersededTimeoutMs = 250;
// An abandoned window is kept this long, because owners such as xclip crash if the window they write to is
// gone.
const abandonedWindowLifeMs = 30_000;
// Most values fit in this many bytes, and then need no second round trip.
const firstReadBytes = 16_384;
const newValue = 0;

/**
 * Returns a function that reads one format, following the ICCCM, including incremental transfers. That
 * function returns undefined if the owner refuses.
 */
export async function createSelectionReader(x: Connection): Promise<Convert> {
  const { client } = x;
  const [clipboard, slot, incremental] = await Promise.all([
    x.atom('CLIPBOARD'),
    x.atom('SMRTHUB_TRANSFER'),
    x.atom('INCR'),
  ]);
  // Each transfer has its own window, so that a late answer is never mistaken for the next one.
  const idleWindows: number[] = [];

  const read = (window: number, bytes: number): Promise<Property> =>
    request((done) => client.GetProperty(0, window, slot, 0, 0, Math.ceil(bytes / 4), done));
  const isChunk = (window: number, event: XEvent): boolean =>
    event.name === 'PropertyNotify' &&
    event.wid === window &&
    event.atom === slot &&
    event.state === newValue;

  async function take(window: number, limit: number): Promise<Property> {
    const start = await read(window, firstReadBytes);
    const size = start.data.length + start.bytesAfter;
    if (size > limit) throw tooLarge();
    return start.bytesAfter > 0 ? read(window, size) : start;
  }

  async function takeInParts(window: number, ownership: Ownership, limit: number): Promise<Property> {
    const chunks: Buffer[] = [];
    for (let total = 0; ; ) {
      // Deleting the property asks for the next part.
      client.DeleteProperty(window, slot);
      await nextEvent(x, ownership, (event) => isChunk(window, event));
      const chunk = await take(window, limit - total).catch((error: unknown) => {
        discardRest(window);
        throw error;
      });
      if (chunk.data.length === 0) return { ...chunk, data: Buffer.concat(chunks) };
      chunks.push(chunk.data);
      total += chunk.data.length;
    }
  }

  /** xclip serves nobody else until a transfer ends, so abandoning one would break the user's own paste. */
  function discardRest(window: number): void {
    const stop = x.onEvent((event) => isChunk(window, event) && client.DeleteProperty(window, slot));
    setTimeout(stop, abandonedWindowLifeMs).unref();
    client.DeleteProperty(window, slot);
  }

  async function transfer(
    window: number,
    ownership: Ownership,
    target: number,
    limit: number,
  ): Promise<Property | undefined> {
    client.ConvertSelection(window, clipboard, target, slot, ownership.since);
    const sentAs = client.seq_num;
    const answer = await nextEvent(
      x,
      ownership,
      (event) => event.name === 'SelectionNotify' && event.requestor === window,
    );
    // A newer owner answered, and it has not passed the privacy check.
    if (ownership.endedAfter !== undefined && ownership.endedAfter < sentAs) throw superseded();
    if (answer.property === 0) {
      if (ownership.ended.aborted) throw superseded();
      return undefined;
    }
    const first = await take(window, Math.max(limit, 4));
    if (first.type !== incremental) return first.type ? first : undefined;
    if ((wordsOf(first.data)[0] ?? 0) > limit) throw tooLarge();
    return takeInParts(window, ownership, limit);
  }

  return async (ownership, target, limit) => {
    const atom = await x.atom(target);
    if (ownership.ended.aborted) throw superseded();
    const window = idleWindows.pop() ?? x.createHiddenWindow();
    try {
      const value = await transfer(window, ownership, atom, limit);
      client.DeleteProperty(window, slot);
      idleWindows.push(window);
      return value;
    } catch (error) {
      setTimeout(() => client.DestroyWindow(window), abandonedWindowLifeMs).unref();
      throw error;
    }
  };
}

function nextEvent(
  x: Connection,
  { ended }: Ownership,
  matches: (event: XEvent) => boolean,
): Promise<XEvent> {
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const stopListening = x.onEvent((event) => matches(event) && settle(event));
    ended.addEventListener('abort', startTimer);
    startTimer();

    function startTimer(): void {
      clearTimeout(timer);
      // The round trip delivers any answer that arrived while the hub itself was busy.
      const expire = (): void => void x.roundTrip().finally(() => settle());
      timer = setTimeout(expire, ended.aborted ? supersededTimeoutMs : answerTimeoutMs).unref();
    }

    function settle(event?: XEvent): void {
      clearTimeout(timer);
      stopListening();
      ended.removeEventListener('abort', startTimer);
      if (event) resolve(event);
      else reject(ended.aborted ? superseded() : timedOut());
    }
  });
}
