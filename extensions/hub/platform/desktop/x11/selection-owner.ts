import type { XEvent } from 'x11';
import type { Content } from '#core/clips/clip.ts';
import { formatsOf } from '../linux/mime-formats.ts';
import { type Connection, propertyChangeMask, request, wordsOf } from './connection.ts';

export interface SelectionOwner {
  window: number;
  /**
   * Takes ownership of the clipboard. With `asOf`, the server ignores the claim if anyone has copied since
   * then.
   */
  own(content: Content, asOf?: number): Promise<void>;
}

interface Format {
  type: number;
  /** Encodes the content on demand, because most formats are never requested. */
  bytes(): Buffer;
}

// This is below the 256 KiB that every X server accepts in one request.
const chunkBytes = 192 * 1024;
const stalledTransferMs = 10_000;
const [replace, append] = [0, 2];
const deleted = 1;

/** Serves a clip to other programs, following the ICCCM. */
export async function createSelectionOwner(x: Connection): Promise<SelectionOwner> {
  const { client } = x;
  const window = x.createHiddenWindow();
  const names = ['CLIPBOARD', 'TARGETS', 'TIMESTAMP', 'MULTIPLE', 'INCR', 'ATOM', 'INTEGER'] as const;
  const atoms = Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, await x.atom(name)])),
  ) as Record<(typeof names)[number], number>;
  let formats = new Map<number, Format>();
  let since = 0;

  function sendInParts(requestor: number, property: number, type: number, bytes: Buffer): void {
    let offset = 0;
    const stop = x.onEvent((event) => {
      const taken = event.name === 'PropertyNotify' && event.state === deleted;
      if (!taken || event.wid !== requestor || event.atom !== property) return;
      const chunk = bytes.subarray(offset, offset + chunkBytes);
      offset += chunk.length;
      client.ChangeProperty(replace, requestor, property, type, 8, chunk);
      if (chunk.length > 0) return void stalled.refresh();
      clearTimeout(stalled);
      stop();
    });
    const stalled = setTimeout(stop, stalledTransferMs).unref();
    client.ChangeWindowAttributes(requestor, { eventMask: propertyChangeMask });
    client.ChangeProperty(replace, requestor, property, atoms.INCR, 32, [bytes.length]);
  }

  function convert(requestor: number, target: number, property: number): boolean {
    const format = formats.get(target);
    if (target === atoms.TARGETS) {
      const targets = [atoms.TARGETS, atoms.TIMESTAMP, atoms.MULTIPLE, ...formats.keys()];
      client.ChangeProperty(replace, requestor, property, atoms.ATOM, 32, targets);
    } else if (target === atoms.TIMESTAMP) {
      client.ChangeProperty(replace, requestor, property, atoms.INTEGER, 32, [since]);
    } else if (format) {
      const bytes = format.bytes();
      if (bytes.length > chunkBytes) sendInParts(requestor, property, format.type, bytes);
      else client.ChangeProperty(replace, requestor, property, format.type, 8, bytes);
    } else {
      return false;
    }
    return true;
  }

  async function convertSeveral(requestor: number, property: number): Promise<boolean> {
    const list = await x.property(
      requestor,
      await request<string>((done) => client.GetAtomName(property, done)),
    );
    if (!list) return false;
    const pairs = wordsOf(list.data);
    for (let index = 0; index + 1 < pairs.length; index += 2) {
      if (!convert(requestor, pairs[index] ?? 0, pairs[index + 1] ?? 0)) pairs[index + 1] = 0;
    }
    client.ChangeProperty(replace, requestor, property, list.type, 32, pairs);
    return true;
  }

  async function answer({ requestor, selection, target, time, property: asked }: XEvent): Promise<void> {
    // Obsolete clients name no property.
    const property = asked || target;
    // A request older than our ownership is for an earlier copy, and must not be answered with this one.
    const converted =
      (time === 0 || !isBefore(time, since)) &&
      (target === atoms.MULTIPLE
        ? await convertSeveral(requestor, property).catch(() => false)
        : convert(requestor, target, property));
    const event = {
      name: 'SelectionNotify',
      time,
      requestor,
      selection,
      target,
      property: converted ? property : 0,
    };
    client.SendEvent(requestor, 0, 0, event);
  }

  /**
   * The ICCCM forbids claiming ownership with CurrentTime. An empty property change makes the server report
   * its time.
   */
  function serverTime(): Promise<number> {
    return new Promise((resolve) => {
      const stop = x.onEvent((event) => {
        if (event.name !== 'PropertyNotify' || event.wid !== window) return;
        stop();
        resolve(event.time);
      });
      client.ChangeProperty(append, window, atoms.TIMESTAMP, atoms.INTEGER, 32, []);
    });
  }

  x.onEvent((event) => {
    if (event.name === 'SelectionRequest' && event.owner === window) void answer(event);
    if (event.name === 'SelectionClear' && event.owner === window && !isBefore(event.time, since))
      formats = new Map();
  });

  return {
    window,
    async own(content, asOf) {
      const offered = await Promise.all(
        formatsOf(content).map(
          async ([target, bytes, type = target]) =>
            [await x.atom(target), { type: await x.atom(type), bytes }] as const,
        ),
      );
      since = asOf ?? (await serverTime());
      formats = new Map(offered);
      client.SetSelectionOwner(window, atoms.CLIPBOARD, since);
      await x.roundTrip();
    },
  };
}

/** The server's clock has 32 bits, and wraps around every 49 days. */
function isBefore(time: number, other: number): boolean {
  return ((time - other) | 0) < 0;
}
