import type { XEvent } from 'x11';
import type { Offer } from '#core/clips/offer.ts';
import type { ClipboardWatcher, Desktop } from '../desktop.ts';
import { type Connection, request } from './connection.ts';
import { inspectOffer } from './offer.ts';
import { identifyOwner } from './owner-identity.ts';
import { judgeOwner, type Predecessor } from './reoffer.ts';
import { createSelectionOwner } from './selection-owner.ts';
import { createSelectionReader, type Ownership } from './selection-reader.ts';

const everyOwnerChange = 0b111;
const ownerSet = 0;
const revisionWindowMs = 1000;

export interface Clipboard extends Pick<Desktop, 'watchClipboard' | 'writeClipboard'> {
  /** Who owns the clipboard now. */
  clipboardOwner(): Promise<'own' | Pick<Offer, 'origin' | 'reoffer'>>;
}

/** Follows the clipboard's owner through XFixes events. */
export async function createClipboard(x: Connection, onOwnerChange: () => void): Promise<Clipboard> {
  const fixes = await x.extension('fixes');
  if (!fixes) throw new Error('it lacks the XFIXES extension');
  const [clipboard, convert, us] = await Promise.all([
    x.atom('CLIPBOARD'),
    createSelectionReader(x),
    createSelectionOwner(x),
  ]);
  let current: (Ownership & { end: AbortController; isRevision: boolean }) | undefined;
  let latest: Predecessor = {};

  function announce(watcher: ClipboardWatcher, owner: number, since: number, isRevision: boolean): void {
    const end = new AbortController();
    const ownership = { owner, since, ended: end.signal, end, isRevision };
    current = ownership;
    const fetch = (target: string, limit: number): ReturnType<typeof convert> =>
      convert(ownership, target, limit);
    const [previous, own]: [Predecessor, Predecessor] = [latest, {}];
    latest = own;
    watcher.copied(async () => {
      const [{ offer, targets }, judge] = await Promise.all([
        inspectOffer(x, fetch, identifyOwner(x, owner)),
        judgeOwner(x, owner, previous),
      ]);
      own.targets = targets;
      return { ...offer, revisesPrevious: isRevision, reoffer: offer.reoffer ?? judge(targets) };
    }, since === 0);
  }

  function changed(
    watcher: ClipboardWatcher,
    { owner, subtype, seq, timestamp, selectionTimestamp }: XEvent,
  ): void {
    const previous = current;
    current = undefined;
    if (previous) previous.endedAfter = seq;
    previous?.end.abort();
    if (owner === us.window) latest = {};
    if (subtype !== ownerSet) {
      latest.exitedAt = performance.now();
      watcher.orphaned(async (content) => (current ? undefined : us.own(content, selectionTimestamp)));
    } else if (owner === 0) {
      watcher.cleared();
    } else if (owner !== us.window) {
      // An ownership claim carries the time of the key press that caused it, so an equal time means a
      // revision of the same copy. Only one revision is accepted, in case an owner never updates its time.
      const sameAction = previous?.owner === owner && previous.since === selectionTimestamp;
      const recent = selectionTimestamp < timestamp && timestamp - selectionTimestamp < revisionWindowMs;
      announce(watcher, owner, selectionTimestamp, sameAction && recent && !previous.isRevision);
      onOwnerChange();
    }
  }

  return {
    writeClipboard: (content) => us.own(content),
    async clipboardOwner() {
      const owner = await request<number>((done) => x.client.GetSelectionOwner(clipboard, done));
      if (owner === us.window) return 'own';
      const [origin, judge] = await Promise.all([identifyOwner(x, owner), judgeOwner(x, owner, {})]);
      return { origin, reoffer: judge([]) };
    },
    async watchClipboard(watcher) {
      x.onEvent((event) => event.type === fixes.firstEvent && changed(watcher, event));
      fixes.SelectSelectionInput(us.window, clipboard, everyOwnerChange);
      const owner = await request<number>((done) => x.client.GetSelectionOwner(clipboard, done));
      if (owner !== 0 && !current) announce(watcher, owner, 0, false);
    },
  };
}
