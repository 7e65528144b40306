import type { PopupRequest } from '#core/protocol/window.ts';
import { createQueue } from '../../../base/async/queue.ts';
import type { Desktop, Hotkey, Pointer, Popup } from '../desktop.ts';
import { choose, pick, pickerCheck } from '../linux/pickers.ts';
import { hasStatusNotifier, notify, open, serviceChecks } from '../linux/services.ts';
import { snipCheck } from './checks.ts';
import { type Clipboard, createClipboard } from './clipboard.ts';
import { connect, request } from './connection.ts';
import { createHotkeys } from './hotkeys.ts';
import { readKeymap, watchKeymap } from './keymap.ts';
import { keepOwnWindowOnTop, raiseOwnWindow } from './own-window.ts';
import { createPaster } from './paste.ts';
import { watchPendingCopy } from './pending-copy.ts';
import { placeWindow } from './placement.ts';
import { popUp } from './popup.ts';

/** The extras serve a Wayland desktop, which learns them from its XWayland. */
export interface X11Desktop extends Desktop, Pick<Clipboard, 'clipboardOwner'> {
  popUpWindow(request: PopupRequest, pointer?: Pointer): Promise<Popup | undefined>;
  keycodeOf(key: string): number | undefined;
}

export async function connectX11(onLost: () => void): Promise<X11Desktop> {
  const x = await connect(onLost);
  let keymap = await readKeymap(x);
  let hotkeys: Hotkey[] = [];
  const pendingCopy = await watchPendingCopy(x, () => keymap);
  const clipboard = await createClipboard(x, pendingCopy.arrived).catch((error: unknown) => {
    x.close();
    throw error;
  });
  const { grab, releaseKeyboard } = createHotkeys(x);
  const grabbing = createQueue();

  await watchKeymap(x, () => {
    void grabbing.run(async () => {
      keymap = await readKeymap(x);
      await grab(hotkeys, keymap);
    });
  });

  return {
    ...clipboard,
    awaitPendingCopy: pendingCopy.wait,
    registerHotkeys(wanted) {
      hotkeys = wanted;
      return grabbing.run(() => grab(wanted, keymap));
    },
    async snip(signal) {
      return (await import('./snip.ts')).snip(x, keymap, signal);
    },
    pick,
    choose,
    notify,
    open,
    async hasTray() {
      const tray = await x.atom('_NET_SYSTEM_TRAY_S0');
      return (
        (await request<number>((done) => x.client.GetSelectionOwner(tray, done))) !== 0 || hasStatusNotifier()
      );
    },
    raiseWindow: () => raiseOwnWindow(x),
    placeWindow: async (pid, placement) => (await placeWindow(x, pid, placement)) ?? 'absent',
    popUpWindow: (wanted, pointer) => popUp(x, wanted, pointer),
    releaseKeyboard,
    keepWindowOnTop: (onTop) => keepOwnWindowOnTop(x, onTop),
    ...(await createPaster(x, () => keymap)),
    async pointerPosition() {
      const { rootX, rootY } = await request<{ rootX: number; rootY: number }>((done) =>
        x.client.QueryPointer(x.root, done),
      );
      return { x: rootX, y: rootY };
    },
    keycodeOf: (key) => keymap.keycodeOf(key),
    checks: () => [
      { name: 'clipboard', status: 'ok', detail: 'X11, watched through XFixes.' },
      snipCheck(x),
      pickerCheck(),
      ...serviceChecks(),
    ],
    close: x.close,
  };
}
