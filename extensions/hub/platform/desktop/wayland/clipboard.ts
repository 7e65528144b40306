import type { Content } from '#core/clips/clip.ts';
import type { Offer } from '#core/clips/offer.ts';
import type { CopyGrace } from '../copy-grace.ts';
import type { ClipboardWatcher, Desktop } from '../desktop.ts';
import { formatsOf } from '../linux/mime-formats.ts';
import { mimeOffer } from '../linux/mime-offer.ts';
import { hasExited } from '../linux/processes.ts';
import type { Compositor } from './compositor.ts';
import { hasQuit, identifyOwner, type Owner } from './owner-identity.ts';
import type { Connection } from './protocol/connection.ts';
import { type DataOffer, openDataControl, type Selection } from './protocol/data-control.ts';
import { checkedFetch } from './transfer.ts';

export type Clipboard = Pick<Desktop, 'watchClipboard' | 'awaitPendingCopy' | 'writeClipboard'>;

interface Change {
  selection: Selection;
  at: number;
  /** For an empty clipboard, its last owner. */
  owner?: Promise<Owner>;
}

// A keeper reacts to an empty clipboard within this time.
const takeoverMs = 5000;

/** Follows the clipboard through the data-control protocol. */
export function createClipboard(
  connection: Connection,
  compositor: Compositor | undefined,
  grace: CopyGrace,
  onLost: () => void,
): Clipboard {
  let watcher: ClipboardWatcher | undefined;
  let current: Change = { selection: 'empty', at: Number.NEGATIVE_INFINITY };
  let emptying = Promise.resolve();
  const control = openDataControl(connection, changed, onLost);

  function write(content: Content): Promise<void> {
    return control.own(new Map(formatsOf(content).map(([type, bytes]) => [type, bytes])));
  }

  /** Data-control does not say why the clipboard is empty. If its app has quit, it was not cleared on purpose. */
  async function emptied(change: Change): Promise<void> {
    // GTK empties the clipboard just before each copy, which must not wait behind a question about windows.
    await connection.roundTrip();
    const isOrphaned = change === current && change.owner && (await hasQuit(await change.owner, compositor));
    if (change !== current) return;
    if (!isOrphaned) return watcher?.cleared();
    watcher?.orphaned(async (content) => {
      await connection.roundTrip();
      if (change === current) await write(content);
    });
  }

  /** Nothing marks a keeper's offer, so one is suspected where it follows at once on an app's exit. */
  async function mayBeReoffer(owner: Owner, at: number, previous: Change): Promise<boolean> {
    if (at - previous.at > takeoverMs || owner.copier) return false;
    const before = previous.selection === 'empty' && (await previous.owner);
    if (!before || (before.pid && before.pid === owner.pid)) return false;
    return before.copier ? hasExited(before.copier) : !before.pid || hasQuit(before, compositor);
  }

  function announce({ types, read }: DataOffer, previous: Change | undefined): void {
    const change = current;
    const owner = identifyOwner(previous && compositor, types);
    change.owner = owner;
    const fetch = checkedFetch(read, () => change === current, connection.roundTrip);
    watcher?.copied(async (): Promise<Offer> => {
      const origin = owner.then((known) => known.origin);
      const offer = await mimeOffer(types, fetch, origin);
      const isSuspect = previous && (await mayBeReoffer(await owner, change.at, previous));
      return {
        ...offer,
        reoffer: offer.reoffer ?? (await owner).reoffer ?? (isSuspect ? 'possible' : undefined),
      };
    }, !previous);
  }

  function changed(selection: Selection): void {
    const previous = current;
    current = { selection, at: performance.now() };
    if (!watcher || selection === 'own') return;
    if (selection === 'empty') {
      current.owner = previous.owner;
      emptying = emptied(current);
    } else {
      announce(selection, previous);
      grace.copyArrived();
    }
  }

  return {
    writeClipboard: write,
    async watchClipboard(given) {
      await connection.roundTrip();
      watcher = given;
      if (typeof current.selection === 'object') announce(current.selection, undefined);
    },
    async awaitPendingCopy() {
      await connection.roundTrip();
      await emptying;
    },
  };
}
