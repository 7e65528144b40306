import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Content } from '#core/clips/clip.ts';
import type { Offer } from '#core/clips/offer.ts';
import { HubError } from '#core/errors.ts';
import { entryPoint } from '../../../base/installation.ts';
import type { CopyGrace } from '../copy-grace.ts';
import type { ClipboardWatcher, Desktop } from '../desktop.ts';
import { superseded } from '../failures.ts';
import { type Fetch, mimeOffer } from '../linux/mime-offer.ts';
import { namesOfProcess } from '../linux/processes.ts';
import type { Compositor } from './compositors.ts';
import { identifyOwner } from './owner-identity.ts';
import { listTypes, readType, watchCopies } from './wl-paste.ts';

type Clipboard = Pick<Desktop, 'watchClipboard' | 'awaitPendingCopy' | 'writeClipboard' | 'close'>;

const timeoutMs = 5000;

/** Accesses the clipboard through the data-control protocol, by running wl-clipboard's programs. */
export function createClipboard(
  compositor: Compositor | undefined,
  grace: CopyGrace,
  onLost: () => void,
): Clipboard {
  let watcher: ClipboardWatcher | undefined;
  let watching: ChildProcess | undefined;
  let ownCopy: ChildProcess | undefined;
  let current: { end: AbortController; pid?: number } | undefined;
  let awaitedChange: (() => void) | undefined;
  let announced = Promise.resolve();

  /**
   * Data-control does not say why the clipboard is empty. If its owner has exited, it was not cleared on
   * purpose.
   */
  function emptied(pid: number | undefined): void {
    current = undefined;
    if (pid && namesOfProcess(pid).length === 0)
      watcher?.orphaned(async (content) => (current ? undefined : write(content)));
    else watcher?.cleared();
  }

  async function announce(inherited: boolean): Promise<void> {
    const previous = current;
    previous?.end.abort();
    const copy: typeof current = { end: new AbortController() };
    current = copy;
    const { signal } = copy.end;
    const [types, owner] = await Promise.all([
      listTypes(),
      identifyOwner(inherited ? undefined : compositor, ownCopy?.pid),
    ]);
    if (signal.aborted) return;
    if (types.length === 0) return emptied(previous?.pid);
    copy.pid = owner.pid;

    const fetch: Fetch = async (type, limit) => {
      const data = await readType(type, limit, signal);
      // wl-paste reads whichever copy is current, and a newer copy has not passed the privacy check.
      if (String(await listTypes()) !== String(types) || signal.aborted) throw superseded();
      return data && { data };
    };
    watcher?.copied((): Promise<Offer> => mimeOffer(types, fetch, Promise.resolve(owner.origin)), inherited);
  }

  function changed(): void {
    if (awaitedChange) awaitedChange();
    else {
      announced = announce(false);
      grace.copyArrived();
    }
  }

  /** Treats the next clipboard change as the hub's own, not as a copy. Resolves to whether it arrived. */
  async function nextChange(failed: Promise<unknown>): Promise<boolean> {
    const change = Promise.withResolvers<boolean>();
    awaitedChange = () => change.resolve(true);
    const came = await Promise.race([
      change.promise,
      failed.then(() => false),
      sleep(timeoutMs, false, { ref: false }),
    ]);
    awaitedChange = undefined;
    return came;
  }

  async function write(content: Content): Promise<void> {
    const [program, args, input] = ownerFor(content);
    const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'] });
    child.stdin.on('error', () => {}).end(input);
    ownCopy = child;
    if (!(await nextChange(once(child, 'exit').catch(() => {}))))
      throw new HubError(
        'no_desktop',
        'The compositor did not take the copy. Check that wl-copy works in a terminal.',
      );
    current?.end.abort();
    current = { end: new AbortController() };
  }

  return {
    writeClipboard: write,
    async watchClipboard(given) {
      watcher = given;
      const hasCopy = (await listTypes()).length > 0;
      watching = watchCopies(changed).on('exit', onLost);
      if (hasCopy && (await nextChange(once(watching, 'exit')))) await announce(true);
    },
    async awaitPendingCopy() {
      await grace.wait();
      await announced;
      // Before version 2.2, wl-paste does not report that the clipboard has become empty.
      const known = current;
      if (known && (await listTypes()).length === 0 && known === current) emptied(known.pid);
    },
    close() {
      current?.end.abort();
      watching?.off('exit', onLost).kill();
      ownCopy?.kill();
    },
  };
}

function ownerFor(content: Content): [program: string, args: string[], input: string | Uint8Array] {
  const single = (type: string): string[] => ['--foreground', '--type', type];
  if (content.type === 'picture')
    return ['wl-copy', single(content.picture.mediaType), content.picture.bytes];
  if (content.type !== 'files' && content.html === undefined)
    return ['wl-copy', single('text/plain;charset=utf-8'), content.text];
  return [process.execPath, [entryPoint('wayland-owner')], JSON.stringify(content)];
}
