import { HubError } from '#core/errors.ts';
import { findProgram } from '../../../base/process/programs.ts';
import { type CopyGrace, createCopyGrace } from '../copy-grace.ts';
import type { Desktop } from '../desktop.ts';
import type { Bus } from '../linux/bus.ts';
import { choose, pick, pickerCheck } from '../linux/pickers.ts';
import { hasStatusNotifier, notify, open, serviceChecks } from '../linux/services.ts';
import { unavailableDesktop } from '../unavailable.ts';
import { bindingCheck } from './binding-lines.ts';
import { type Capabilities, clipboardCheck, pasteCheck, snipCheck, sourceCheck } from './checks.ts';
import { createClipboard } from './clipboard.ts';
import { desktopFamily, windowUsesXwayland } from './family.ts';
import type { Integration } from './integration.ts';
import { isOwnWindow, pasteIntoPrevious, previousWindow } from './paste.ts';
import { popUp } from './popup.ts';
import { portalHotkeys } from './portal/hotkeys.ts';
import { connectPortal } from './portal/portal.ts';
import { type Connection, connectCompositor } from './protocol/connection.ts';
import { hasDataControl } from './protocol/data-control.ts';
import { findSessionBus } from './session-bus.ts';
import { snipWithGrim, snipWithPortal } from './snip.ts';
import { findWlroots } from './wlroots.ts';
import { createXwayland, type Xwayland } from './xwayland.ts';

/** Wayland desktops differ in what they support, so each operation uses the best mechanism available. */
export async function connectWayland(onLost: () => void): Promise<Desktop> {
  const connection = await connectCompositor(onLost);
  const session = await findSessionBus(onLost);
  const xwayland = createXwayland(onLost);
  const grace = createCopyGrace();
  let integration: Integration = {};

  function close(): void {
    for (const part of [integration, session, xwayland, connection]) part.close?.();
  }

  try {
    integration = await integrate(connection, session.bus, xwayland, grace, onLost);
    const desktop = await assemble(connection, session.bus, integration, xwayland, grace, onLost);
    return { ...desktop, checks: () => [...session.checks, ...desktop.checks()], close };
  } catch (error) {
    close();
    throw error;
  }
}

async function integrate(
  connection: Connection,
  bus: Bus | undefined,
  xwayland: Xwayland,
  grace: CopyGrace,
  onLost: () => void,
): Promise<Integration> {
  const family = desktopFamily();
  if (bus && family === 'gnome')
    return (await import('./gnome/integration.ts')).integrateGnome(bus, xwayland, grace, onLost);
  if (bus && family === 'kde')
    return (await import('./kde/integration.ts')).integrateKde(bus, connection, xwayland, grace, onLost);
  const canGrim =
    ['zwlr_screencopy_manager_v1', 'ext_image_copy_capture_manager_v1'].some(connection.has) &&
    ['grim', 'slurp'].every(findProgram);
  return {
    compositor: findWlroots(family),
    snip: canGrim ? { means: 'grim and slurp', take: snipWithGrim } : undefined,
  };
}

async function assemble(
  connection: Connection,
  bus: Bus | undefined,
  integration: Integration,
  xwayland: Xwayland,
  grace: CopyGrace,
  onLost: () => void,
): Promise<Omit<Desktop, 'close'>> {
  const family = desktopFamily();
  const { compositor } = integration;
  const portal =
    bus && !(integration.registerHotkeys && integration.snip) ? await connectPortal(bus) : undefined;
  const [hasShortcuts, hasScreenshot] = await Promise.all([
    !integration.registerHotkeys && portal?.has('GlobalShortcuts'),
    !integration.snip && portal?.has('Screenshot'),
  ]);
  let isRefused = false;
  const registerHotkeys =
    portal && hasShortcuts
      ? portalHotkeys(portal, grace.hotkeyPressed, (answer) => {
          isRefused = answer;
        })
      : integration.registerHotkeys;
  const snip: Integration['snip'] =
    portal && hasScreenshot
      ? { means: 'the Screenshot portal', take: (signal) => snipWithPortal(portal, signal) }
      : integration.snip;

  const isControlled = !integration.clipboard && hasDataControl(connection);
  const direct = isControlled
    ? createClipboard(connection, compositor, grace, onLost)
    : integration.clipboard;
  const mirror = direct ? undefined : await xwayland.connect();
  const lostChecks = direct || mirror ? [] : xwayland.awaitReturn();
  const capabilities: Capabilities = {
    family,
    compositor,
    clipboard: isControlled ? 'data-control' : direct ? 'extension' : mirror && 'xwayland',
    snip: snip?.means,
    snipsWholeScreen: family === 'kde' && !integration.snip,
  };
  const { detail, fix = '' } = clipboardCheck(capabilities);
  const clipboard = direct ?? mirror ?? unavailableDesktop(detail, fix);
  const windowHost = async (): Promise<Desktop | undefined> =>
    windowUsesXwayland() ? xwayland.connect() : undefined;

  async function raiseWindow(): Promise<void> {
    const own = (await compositor?.windows().catch(() => []))?.find(isOwnWindow);
    await (own ? compositor?.focus(own) : (await windowHost())?.raiseWindow());
  }

  return {
    watchClipboard: clipboard.watchClipboard,
    writeClipboard: clipboard.writeClipboard,
    awaitPendingCopy: () => grace.wait().then(clipboard.awaitPendingCopy),
    registerHotkeys: registerHotkeys ?? (async (hotkeys) => hotkeys.map(() => 'unavailable')),
    // Hyprland's portal takes shortcuts, but leaves their keys to its own configuration.
    bindingCheck: (shortcuts) =>
      registerHotkeys && !isRefused && family !== 'hyprland'
        ? undefined
        : bindingCheck(family, shortcuts, isRefused),
    async snip(signal) {
      if (snip) return snip.take(signal);
      const check = snipCheck(capabilities);
      throw new HubError('no_desktop', `${check.detail} ${check.fix}`);
    },
    pick,
    choose,
    notify,
    open,
    hasTray: async () => integration.showMenu !== undefined || hasStatusNotifier(),
    showMenu: integration.showMenu,
    raiseWindow,
    async placeWindow(pid, placement) {
      const placed = await (await windowHost())?.placeWindow(pid, placement);
      // Mutter may refuse the focus to an X11 window that asks for it itself.
      if (placed && placement.reveal) await raiseWindow();
      return placed ?? 'unsupported';
    },
    popUpWindow: async (request) =>
      compositor && windowUsesXwayland() ? popUp(compositor, await xwayland.connect(), request) : undefined,
    keepWindowOnTop: async (onTop) => (await windowHost())?.keepWindowOnTop(onTop),
    previousWindow: () => previousWindow(compositor),
    pasteIntoPrevious: (window) => pasteIntoPrevious(compositor, window),
    pointerPosition: async () => compositor?.pointer?.(),
    remedy: integration.remedy,
    checks: () => [
      ...lostChecks,
      ...(integration.checks?.() ?? []),
      ...[clipboardCheck, sourceCheck, snipCheck, pasteCheck].map((check) => check(capabilities)),
      pickerCheck(),
      ...serviceChecks(),
    ],
  };
}
