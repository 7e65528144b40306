import { setTimeout as sleep } from 'node:timers/promises';
import type { Content } from '#core/clips/clip.ts';
import type { Offer, Reoffer } from '#core/clips/offer.ts';
import { createQueue } from '../../../../base/async/queue.ts';
import type { CopyGrace } from '../../copy-grace.ts';
import type { ClipboardWatcher } from '../../desktop.ts';
import { superseded, timedOut, tooLarge } from '../../failures.ts';
import { formatsOf } from '../../linux/mime-formats.ts';
import { mimeOffer } from '../../linux/mime-offer.ts';
import type { Clipboard } from '../clipboard.ts';
import type { Compositor } from '../compositor.ts';
import { hasQuit, type Owner, ownerOf } from '../owner-identity.ts';
import { checkedFetch } from '../transfer.ts';
import type { Xwayland } from '../xwayland.ts';
import { type Bridge, type WindowFields, windowOf } from './bridge.ts';

/**
 * Who owns the clipboard: a Wayland or an X11 app, Mutter after an app let go (`keeper`), the Shell or another
 * extension, or this extension (`own`). A copy from before the extension was enabled is `unknown`.
 */
type OwnerKind = 'wayland' | 'x11' | 'keeper' | 'shell' | 'own' | 'unknown';
type Copy = [serial: number, kind: OwnerKind, types: string[], focused: WindowFields[]];

const readTimeoutMs = 6000;
const mirrorTimeoutMs = 2000;

export function createClipboard(
  bridge: Bridge,
  compositor: Compositor,
  xwayland: Xwayland,
  grace: CopyGrace,
): Clipboard {
  // Naming an X11 owner takes a moment, and the watcher must still hear of copies in order.
  const queue = createQueue();
  let currentSerial: number | undefined;
  let lastOwner: Owner | undefined;
  let released = Promise.resolve();
  const roundTrip = (): Promise<Copy> => bridge.call('Current');

  async function read(serial: number, type: string, limit: number): Promise<Buffer> {
    const data = await bridge
      .receive('Read', 'usu', [serial, type, limit + 1], readTimeoutMs)
      .catch((error: unknown) => {
        if (Object(error).code === 'ETIMEDOUT') throw timedOut();
        if (serial !== currentSerial) throw superseded();
        // The owner lists a format that it cannot give.
        return Buffer.alloc(0);
      });
    if (data.length > limit) throw tooLarge();
    return data;
  }

  /** The Shell can offer only one format, so a clip goes through XWayland, which Mutter mirrors. */
  async function write(content: Content): Promise<void> {
    const x11 = await xwayland.connect();
    if (!x11) {
      const formats = formatsOf(content);
      const [type, bytes] = formats.find(([name]) => name === 'text/plain;charset=utf-8') ?? formats[0] ?? [];
      return bridge.call('Write', 'say', [type, bytes?.()]);
    }
    const mirrored = Promise.withResolvers<void>();
    const stop = bridge.on('Copied', (...[, kind]: Copy) => kind === 'x11' && mirrored.resolve());
    await x11.writeClipboard(content);
    await Promise.race([mirrored.promise, sleep(mirrorTimeoutMs, undefined, { ref: false })]).finally(stop);
  }

  async function announce(watcher: ClipboardWatcher, copy: Copy, inherited: boolean): Promise<void> {
    const [serial, kind, types, [focused]] = copy;
    const isCurrent = (): boolean => serial === currentSerial;
    const previous = lastOwner;
    lastOwner = undefined;
    const x11Owner = kind === 'x11' ? await (await xwayland.connect())?.clipboardOwner() : undefined;
    if (kind === 'own' || x11Owner === 'own') return;
    const owner = ownerOf(focused && windowOf(focused));
    if (types.length > 0) {
      const fetch = checkedFetch((type, limit) => read(serial, type, limit), isCurrent, roundTrip);
      const origin = Promise.resolve(x11Owner?.origin ?? owner.origin);
      lastOwner = owner;
      watcher.copied(async (): Promise<Offer> => {
        const offer = await mimeOffer(types, fetch, origin);
        return { ...offer, reoffer: offer.reoffer ?? x11Owner?.reoffer ?? reofferBy(kind, types) };
      }, inherited);
      if (kind !== 'keeper') return grace.copyArrived();
    }
    // This is not awaited, because GTK lets go of the clipboard just before each copy.
    released = (async () => {
      await roundTrip();
      const isOrphaned = isCurrent() && previous && (await hasQuit(previous, compositor));
      if (!isCurrent()) return;
      // Mutter keeps one format at most, and the hub has them all.
      if (isOrphaned)
        watcher.orphaned((content) => roundTrip().then(() => (isCurrent() ? write(content) : undefined)));
      else if (types.length === 0) watcher.cleared();
    })().catch(() => {});
  }

  return {
    writeClipboard: write,
    async watchClipboard(watcher) {
      const copied = (copy: Copy, inherited: boolean): Promise<void> => {
        [currentSerial] = copy;
        return queue.run(() => announce(watcher, copy, inherited));
      };
      bridge.on('Copied', (...copy: Copy) => void copied(copy, false).catch(() => {}));
      const present = await roundTrip();
      if (currentSerial === undefined) await copied(present, true);
    },
    async awaitPendingCopy() {
      await roundTrip();
      await queue.drained();
      await released;
    },
  };
}

/** Text from the Shell may be another clipboard extension's, but a picture is a screenshot. */
function reofferBy(kind: OwnerKind, types: string[]): Reoffer | undefined {
  if (kind === 'keeper') return 'certain';
  if (kind === 'unknown') return types.length === 1 ? 'possible' : undefined;
  return kind === 'shell' && !types[0]?.startsWith('image/') ? 'possible' : undefined;
}
