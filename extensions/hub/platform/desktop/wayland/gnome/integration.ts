import type { Picture } from '#core/clips/clip.ts';
import { cancelled, HubError } from '#core/errors.ts';
import type { CopyGrace } from '../../copy-grace.ts';
import type { Hotkey, Menu } from '../../desktop.ts';
import type { Bus, Service } from '../../linux/bus.ts';
import { hasStatusNotifier } from '../../linux/services.ts';
import type { Compositor } from '../compositor.ts';
import type { Integration } from '../integration.ts';
import { gnomeAccelerator } from '../key-names.ts';
import { pasteKeys } from '../paste.ts';
import type { Xwayland } from '../xwayland.ts';
import { type Bridge, bridgeName, createBridge, type WindowFields, windowOf } from './bridge.ts';
import { createClipboard } from './clipboard.ts';
import { installExtension, missingExtensionCheck, readKey } from './installation.ts';

const path = '/org/gnome/Shell';
const outOfDateStates = [3, 4];

/** Works through SmrtHub's Shell extension, or else offers to install it. `onChange` reports its start and its end. */
export async function integrateGnome(
  bus: Bus,
  xwayland: Xwayland,
  grace: CopyGrace,
  onChange: () => void,
): Promise<Integration> {
  const [shell, extension] = await Promise.all([
    bus.service('org.gnome.Shell', false),
    bus.service(bridgeName, false),
  ]);
  for (const service of [shell, extension]) service.onOwnerChange(onChange);
  if (!shell.isRunning()) return {};
  const bridge = createBridge(shell);
  const key = extension.isRunning() && readKey();
  if (!key || !(await bridge.call<boolean>('Attach', 's', [key]))) return offerExtension(shell);

  const compositor = compositorOf(bridge, xwayland);
  let hotkeys: Hotkey[] = [];
  let menu: Menu | undefined;
  bridge.on('Pressed', (index: number) => {
    grace.hotkeyPressed();
    hotkeys[index]?.pressed();
  });
  bridge.on('Chosen', (id: string) => menu?.chosen(id));

  return {
    compositor,
    clipboard: createClipboard(bridge, compositor, xwayland, grace),
    snip: { means: 'the GNOME Shell extension', take: (signal) => snip(bridge, signal) },
    async registerHotkeys(wanted) {
      hotkeys = wanted;
      const accelerators = wanted.map(({ binding }) => gnomeAccelerator(binding));
      const granted = await bridge.call<boolean[]>('SetHotkeys', 'as', [accelerators]);
      return granted.map((isGranted) => (isGranted ? 'registered' : 'taken'));
    },
    async showMenu(wanted) {
      menu = wanted;
      // With an AppIndicator extension, the native window's own icon is shown.
      const items = (await hasStatusNotifier())
        ? []
        : wanted.items.map(({ id, title, group }) => [id, title, group]);
      await bridge.call('SetMenu', 'a(sss)', [items]);
    },
    checks: () => [{ name: 'extension', status: 'ok', detail: "SmrtHub's GNOME extension is running." }],
  };
}

async function offerExtension(shell: Service): Promise<Integration> {
  const property = { path, interface: 'org.freedesktop.DBus.Properties', member: 'Get' };
  const version = Number.parseInt(await shell.call(property, 'ss', ['org.gnome.Shell', 'ShellVersion']), 10);

  /** The Shell cannot load an extension again that it has once found faulty or out of date. */
  async function isKnown(uuid: string): Promise<boolean> {
    const method = { path, interface: 'org.gnome.Shell.Extensions', member: 'GetExtensionInfo' };
    const { state } = await shell.call<{ state?: number }>(method, 's', [uuid]);
    return state !== undefined && !outOfDateStates.includes(state);
  }

  return { checks: () => [missingExtensionCheck(version)], remedy: () => installExtension(version, isKnown) };
}

function compositorOf(bridge: Bridge, xwayland: Xwayland): Compositor {
  const pointer = (): Promise<[x: number, y: number, isModifierHeld: boolean, desktopWidth: number]> =>
    bridge.call('Pointer');
  return {
    means: 'the GNOME Shell extension',
    windows: async () => (await bridge.call<WindowFields[]>('Windows')).map(windowOf),
    focus: ({ id }) => bridge.call('Focus', 's', [id]),
    pressPaste: async (withShift) =>
      bridge.call('Press', 'au', [pasteKeys(withShift, (await xwayland.connect())?.keycodeOf('V'))]),
    pasteCheck: () => ({ name: 'paste', status: 'ok', detail: 'Through the GNOME Shell extension.' }),
    modifiersAreUp: async () => !(await pointer())[2],
    pointer: () => pointer().then(([x, y, , desktopWidth]) => ({ x, y, desktopWidth })),
  };
}

async function snip(bridge: Bridge, signal: AbortSignal): Promise<Picture> {
  if (signal.aborted) throw cancelled();
  const cancel = (): void => void bridge.call('CancelSnip').catch(() => {});
  signal.addEventListener('abort', cancel);
  const bytes = await bridge
    .receive('Snip', '', [], 0)
    .catch((cause: unknown) => {
      throw new HubError('no_desktop', 'GNOME Shell took no screenshot. Try again.', { cause });
    })
    .finally(() => signal.removeEventListener('abort', cancel));
  if (bytes.length === 0) throw cancelled();
  return { mediaType: 'image/png', bytes };
}
