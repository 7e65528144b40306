import { HubError } from '#core/errors.ts';
import { findProgram } from '../../../base/process/programs.ts';
import { createCopyGrace } from '../copy-grace.ts';
import type { Desktop } from '../desktop.ts';
import { choose, pick, pickerCheck } from '../linux/pickers.ts';
import { hasStatusNotifier, notify, open, serviceChecks } from '../linux/services.ts';
import { unavailableDesktop } from '../unavailable.ts';
import { bindingCheck } from './binding-lines.ts';
import { type Capabilities, clipboardCheck, pasteCheck, snipCheck, sourceCheck } from './checks.ts';
import { createClipboard } from './clipboard.ts';
import { findCompositor } from './compositors.ts';
import { desktopFamily, windowUsesXwayland } from './family.ts';
import { dataControl, listGlobals } from './globals.ts';
import { isOwnWindow, pasteIntoPrevious } from './paste.ts';
import type { Portal } from './portal.ts';
import { snipWithGrim, snipWithPortal } from './snip.ts';
import { canUseWlClipboard } from './wl-paste.ts';

/** Wayland desktops differ in what they support, so each operation uses the best mechanism available. */
export async function connectWayland(onLost: () => void): Promise<Desktop> {
  const globals = await listGlobals();
  const protocols = globals.map((global) => global.interface);
  const family = desktopFamily();
  const compositor = findCompositor(family);
  const grace = createCopyGrace();
  const [watchable, portal] = await Promise.all([canUseWlClipboard(protocols), findPortal()]);
  const [hasShortcuts, hasScreenshot] = await Promise.all([
    portal?.has('GlobalShortcuts'),
    portal?.has('Screenshot'),
  ]);

  let isRefused = false;

  // Connecting may start XWayland, so the connection is made only when needed.
  let connecting: Promise<Desktop | undefined> | undefined;
  const xwayland = (): Promise<Desktop | undefined> => (connecting ??= findXwayland(onLost));
  const windowHost = async (): Promise<Desktop | undefined> =>
    windowUsesXwayland() ? xwayland() : undefined;
  const mirror = watchable ? undefined : await xwayland();

  const canGrim =
    protocols.some((name) => /screencopy|image_copy_capture/.test(name)) &&
    ['grim', 'slurp'].every(findProgram);
  const capabilities: Capabilities = {
    family,
    compositor,
    hasDataControl: Boolean(dataControl(globals)),
    clipboard: watchable ? 'data-control' : mirror && 'xwayland',
    snip: canGrim ? 'grim' : hasScreenshot ? 'portal' : undefined,
  };
  const { detail, fix = '' } = clipboardCheck(capabilities);
  const clipboard = watchable
    ? createClipboard(compositor, grace, onLost)
    : (mirror ?? unavailableDesktop(detail, fix));

  return {
    watchClipboard: clipboard.watchClipboard,
    writeClipboard: clipboard.writeClipboard,
    awaitPendingCopy: () => grace.wait().then(clipboard.awaitPendingCopy),
    registerHotkeys:
      portal && hasShortcuts
        ? (await import('./hotkeys.ts')).portalHotkeys(portal, grace.hotkeyPressed, (answer) => {
            isRefused = answer;
          })
        : async (hotkeys) => hotkeys.map(() => 'unavailable'),
    // Hyprland's portal takes shortcuts, but leaves their keys to its own configuration.
    bindingCheck: (shortcuts) =>
      hasShortcuts && !isRefused && family !== 'hyprland'
        ? undefined
        : bindingCheck(family, shortcuts, isRefused),
    async snip(signal) {
      if (canGrim) return snipWithGrim(signal);
      if (portal && hasScreenshot) return snipWithPortal(portal, signal);
      const check = snipCheck(capabilities);
      throw new HubError('no_desktop', `${check.detail} ${check.fix}`);
    },
    pick,
    choose,
    notify,
    open,
    hasTray: hasStatusNotifier,
    async raiseWindow() {
      const own = (await compositor?.windows?.list().catch(() => []))?.find(isOwnWindow);
      await (own ? compositor?.windows?.focus(own) : (await windowHost())?.raiseWindow());
    },
    placeWindow: async (pid, placement) => (await windowHost())?.placeWindow(pid, placement) ?? 'unsupported',
    keepWindowOnTop: async (onTop) => (await windowHost())?.keepWindowOnTop(onTop),
    pasteIntoPrevious: () => pasteIntoPrevious(compositor),
    checks: () => [
      ...[clipboardCheck, sourceCheck, snipCheck, pasteCheck].map((check) => check(capabilities)),
      pickerCheck(),
      ...serviceChecks(),
    ],
    close() {
      if (watchable) clipboard.close();
      portal?.close();
      void connecting?.then((desktop) => desktop?.close());
    },
  };
}

async function findPortal(): Promise<Portal | undefined> {
  if (!process.env.DBUS_SESSION_BUS_ADDRESS?.startsWith('unix:')) return undefined;
  return (await import('./portal.ts')).connectPortal().catch(() => undefined);
}

async function findXwayland(onLost: () => void): Promise<Desktop | undefined> {
  if (!process.env.DISPLAY) return undefined;
  return (await import('../x11/adapter.ts')).connectX11(onLost).catch(() => undefined);
}
