import { setTimeout as sleep } from 'node:timers/promises';
import type { Offer } from '#core/clips/offer.ts';
import { HubError } from '#core/errors.ts';
import type { Check } from '#core/protocol/state.ts';
import { createSignal } from '../../base/async/signal.ts';
import type { Paths } from '../../base/paths.ts';
import { connectDesktop } from './connect.ts';
import type { ClipboardWatcher, Desktop, Hotkey, Menu } from './desktop.ts';
import { adoptSession, discardSession, isSessionRenewed, watchOffers } from './session.ts';
import { unavailableDesktop } from './unavailable.ts';

const [firstDelayMs, maxDelayMs] = [100, 2000];
const lostCheck = {
  name: 'connection',
  status: 'failed',
  detail: 'The connection to the desktop was lost.',
  fix: 'It comes back by itself. After a new login, run "smrthub".',
} as const satisfies Check;

/** One adapter, from when it connects until it is lost. */
interface Link {
  desktop: Desktop;
  /** Fails with the link, because a request on a dead connection would never be answered. */
  guard<Value>(work: Promise<Value>): Promise<Value>;
  end(): void;
}

/** A desktop that replaces its adapter whenever that is lost, and gives the new one the watcher and the hotkeys. */
export async function keepDesktopConnected(paths: Paths): Promise<Desktop> {
  const changed = createSignal();
  let watcher: ClipboardWatcher | undefined;
  let hotkeys: Hotkey[] = [];
  let menu: Menu | undefined;
  let [wasLost, isRetrying, isClosed] = [false, false, false];
  let link = linkTo({ ...unavailableDesktop(lostCheck.detail, lostCheck.fix), isUnreachable: true });
  const placeholder = link.desktop;

  /** Resolves to whether the desktop was reached. */
  async function connect(): Promise<boolean> {
    let isLost = false;
    const desktop = await connectDesktop(() => {
      isLost = true;
      if (link.desktop !== desktop) return;
      // An offer from before the loss names the session that has just ended.
      discardSession(paths);
      lose();
    });
    if (isLost || isClosed) desktop.close();
    else if (!desktop.isUnreachable || !wasLost) link = linkTo(desktop);
    return link.desktop === desktop && !desktop.isUnreachable;
  }

  function followSession(): void {
    if (wasLost && !isRetrying && !isClosed && isSessionRenewed(paths)) lose();
  }

  function lose(): void {
    if (!wasLost) watchOffers(paths, followSession);
    wasLost = true;
    link.end();
    link = linkTo(placeholder);
    for (const hotkey of hotkeys) hotkey.changed('unavailable');
    changed.emit();
    void retry();
  }

  async function retry(): Promise<void> {
    if (isRetrying) return;
    isRetrying = true;
    for (let delay = 0; !isClosed; delay = Math.min(Math.max(firstDelayMs, delay * 2), maxDelayMs)) {
      await sleep(delay, undefined, { ref: false });
      adoptSession(paths);
      if ((await connect()) && (await resume(link))) break;
    }
    isRetrying = false;
    changed.emit();
    followSession();
  }

  /** Resolves to false if the link was lost again meanwhile. */
  async function resume(resumed: Link): Promise<boolean> {
    // A failure of either shows in the adapter's own checks.
    if (watcher) await watch(resumed, watcher).catch(() => {});
    const wanted = hotkeys;
    const statuses = await resumed.guard(resumed.desktop.registerHotkeys(wanted)).catch(() => []);
    for (const [index, hotkey] of wanted.entries()) hotkey.changed(statuses[index] ?? 'unavailable');
    if (menu) void resumed.desktop.showMenu?.(menu).catch(() => {});
    return link === resumed;
  }

  const forward =
    <Args extends unknown[], Value>(method: (desktop: Desktop) => (...args: Args) => Promise<Value>) =>
    (...args: Args): Promise<Value> =>
      link.guard(method(link.desktop)(...args));

  if (!(await connect())) void retry();

  return {
    get isUnreachable() {
      return link.desktop.isUnreachable;
    },
    async watchClipboard(given) {
      watcher = given;
      if (!link.desktop.isUnreachable) await watch(link, given);
    },
    registerHotkeys(wanted) {
      hotkeys = wanted;
      return link.guard(link.desktop.registerHotkeys(wanted)).catch(() => wanted.map(() => 'unavailable'));
    },
    awaitPendingCopy: forward((desktop) => desktop.awaitPendingCopy),
    writeClipboard: forward((desktop) => desktop.writeClipboard),
    snip: forward((desktop) => desktop.snip),
    pick: forward((desktop) => desktop.pick),
    choose: forward((desktop) => desktop.choose),
    open: forward((desktop) => desktop.open),
    hasTray: forward((desktop) => desktop.hasTray),
    raiseWindow: forward((desktop) => desktop.raiseWindow),
    placeWindow: forward((desktop) => desktop.placeWindow),
    keepWindowOnTop: forward((desktop) => desktop.keepWindowOnTop),
    pasteIntoPrevious: forward((desktop) => desktop.pasteIntoPrevious),
    async popUpWindow(request) {
      const { desktop, guard } = link;
      const popup = desktop.popUpWindow && (await guard(desktop.popUpWindow(request)));
      return popup && { focus: () => guard(popup.focus()), close: () => guard(popup.close()) };
    },
    releaseKeyboard: () => link.desktop.releaseKeyboard?.(),
    previousWindow: forward((desktop) => desktop.previousWindow),
    pointerPosition: forward((desktop) => desktop.pointerPosition),
    async showMenu(wanted) {
      menu = wanted;
      await link.desktop.showMenu?.(wanted);
    },
    // A remedy may itself cause a reconnection, so it is not guarded.
    remedy: async (check) => (await link.desktop.remedy?.(check).finally(changed.emit)) ?? '',
    notify: (notice, onAction) => link.desktop.notify(notice, onAction),
    bindingCheck: (shortcuts) => link.desktop.bindingCheck?.(shortcuts),
    checks: () => [...(wasLost && isRetrying ? [lostCheck] : []), ...link.desktop.checks()],
    onChange: changed.on,
    close() {
      isClosed = true;
      discardSession(paths);
      link.end();
    },
  };
}

function linkTo(desktop: Desktop): Link {
  const pending = new Set<(error: Error) => void>();
  const lost = (): Error => new HubError('no_desktop', `${lostCheck.detail} ${lostCheck.fix}`);
  let hasEnded = false;
  return {
    desktop,
    guard: (work) =>
      new Promise((resolve, reject) => {
        pending.add(reject);
        void work.then(resolve, reject).finally(() => pending.delete(reject));
        if (hasEnded) reject(lost());
      }),
    end() {
      hasEnded = true;
      desktop.close();
      for (const reject of pending) reject(lost());
    },
  };
}

function watch({ desktop, guard }: Link, watcher: ClipboardWatcher): Promise<void> {
  const guarded = (offer: Offer): Offer => ({
    ...offer,
    readUris: (limit) => guard(offer.readUris(limit)),
    readText: (limit) => guard(offer.readText(limit)),
    readHtml: (limit) => guard(offer.readHtml(limit)),
    readPicture: (limit) => guard(offer.readPicture(limit)),
    readEditorLanguage: () => guard(offer.readEditorLanguage()),
  });
  return guard(
    desktop.watchClipboard({
      copied: (inspect, inherited) => watcher.copied(() => guard(inspect()).then(guarded), inherited),
      cleared: watcher.cleared,
      orphaned: (restore) => watcher.orphaned((content) => guard(restore(content))),
    }),
  );
}
