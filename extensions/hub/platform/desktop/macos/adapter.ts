import { HubError } from '#core/errors.ts';
import type { Check } from '#core/protocol/state.ts';
import { entryPoint } from '../../../base/installation.ts';
import { outputOf } from '../../../base/process/programs.ts';
import { createCopyGrace } from '../copy-grace.ts';
import type { Desktop } from '../desktop.ts';
import { notPasted, noWindowToPasteInto } from '../failures.ts';
import { createClipboardAdapter } from '../native/clipboard-adapter.ts';
import type { NativeClipboard } from '../native/native-clipboard.ts';
import { startThread } from '../native/thread.ts';
import { isOwnTab, waitForPasteStep } from '../pasting.ts';
import { macosCodec } from './codec.ts';
import { createHotkeys } from './hotkeys.ts';
import { pasteKeyCode } from './keys.ts';
import {
  type AppWindow,
  activate,
  appWindows,
  askToPressKeys,
  askToRecordScreen,
  mayPressKeys,
  mayRecordScreen,
  modifiersAreUp,
  pointerPosition,
  pressWithCommand,
} from './native/apps.ts';
import type { PasteboardEvent } from './native/pasteboard-thread.ts';
import { choose, notify, open, pick, snip } from './services.ts';

export async function connectMacos(onLost: () => void): Promise<Desktop> {
  const nativeClipboard = await startThread<NativeClipboard, PasteboardEvent>(
    entryPoint('macos-pasteboard'),
    onLost,
  );
  const grace = createCopyGrace();
  const { checkForChange, watchClipboard, awaitPendingCopy, writeClipboard } = createClipboardAdapter(
    nativeClipboard,
    macosCodec,
    grace,
  );
  const registerHotkeys = createHotkeys(grace.hotkeyPressed);
  nativeClipboard.onEvent(checkForChange);

  return {
    watchClipboard,
    awaitPendingCopy,
    writeClipboard,
    registerHotkeys,
    async snip(signal) {
      // Without the permission, screencapture would silently capture only the wallpaper.
      if (mayRecordScreen() || askToRecordScreen()) return snip(signal);
      throw new HubError(
        'permission_denied',
        `Snipping needs a permission. ${howToAllow('Screen Recording')}`,
      );
    },
    pick,
    choose,
    notify,
    open,
    hasTray: async () => true,
    async raiseWindow() {
      const own = appWindows().find(isOwnWindow);
      if (own) activate(own.pid);
    },
    placeWindow: async () => 'unsupported',
    keepWindowOnTop: () =>
      Promise.reject(new HubError('unsupported', "macOS lets no app keep a browser's window on top.")),
    previousWindow: async () =>
      appWindows()
        .find((window) => !isOwnWindow(window))
        ?.pid.toString(),
    pasteIntoPrevious,
    pointerPosition: async () => pointerPosition(),
    checks: () => [
      { name: 'clipboard', status: 'ok', detail: 'macOS, watched by its change count.' },
      permissionCheck('snip', mayRecordScreen(), 'Screen Recording', 'snips and window titles'),
      permissionCheck('paste', mayPressKeys(), 'Accessibility', 'pasting into other apps'),
    ],
    close() {
      void registerHotkeys([]);
      nativeClipboard.stop();
    },
  };
}

function isOwnWindow({ app, title }: AppWindow): boolean {
  return /^(?:smrthub|neutralino)/i.test(app) || (title === 'SmrtHub' && app !== 'Finder') || isOwnTab(title);
}

async function pasteIntoPrevious(wanted?: string): Promise<void> {
  if (!mayPressKeys() && !askToPressKeys())
    throw notPasted(`Pasting needs a permission. ${howToAllow('Accessibility')}`);
  const previous = appWindows().find((window) =>
    wanted ? String(window.pid) === wanted : !isOwnWindow(window),
  );
  if (!previous) throw noWindowToPasteInto(wanted);
  const typed: string[] = await outputOf(process.execPath, [entryPoint('macos-layout')])
    .then(JSON.parse)
    .catch(() => {
      throw notPasted('The keyboard layout could not be read.');
    });
  await waitForPasteStep(modifiersAreUp, 'A modifier key is still held down.');
  activate(previous.pid);
  await waitForPasteStep(
    () => appWindows()[0]?.pid === previous.pid,
    'The other window did not take the focus.',
  );
  pressWithCommand(pasteKeyCode(typed));
}

function howToAllow(permission: string): string {
  return `In System Settings, Privacy & Security, ${permission}, allow the app that started SmrtHub, then start it again.`;
}

function permissionCheck(name: string, granted: boolean, permission: string, purpose: string): Check {
  if (granted) return { name, status: 'ok', detail: `${permission} is allowed.` };
  return {
    name,
    status: 'warning',
    detail: `${permission}, which is needed for ${purpose}, is not allowed.`,
    fix: howToAllow(permission),
  };
}
