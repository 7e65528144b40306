import { setTimeout as sleep } from 'node:timers/promises';
import { type Bounds, nearPointer, type PopupRequest, type Position } from '#core/protocol/window.ts';
import type { Pointer, Popup } from '../desktop.ts';
import { type Connection, request, wordsOf } from './connection.ts';
import { activate, isOwnWindow, listWindows } from './own-window.ts';
import { boundsOf, limit, moveResize, withdraw } from './placement.ts';

const fromPager = 2;
const iconic = 3;
const below = 1;
const everyWorkspace = 0xffff_ffff;
const timeoutMs = 1500;

/** Shows SmrtHub's window small and near the pointer, until it is put back. Undefined if there is no such window. */
export async function popUp(
  x: Connection,
  { pid, size, hidden }: PopupRequest,
  known?: Pointer,
): Promise<Popup | undefined> {
  const window = hidden ?? (await ownWindow(x, pid));
  if (!window) return undefined;
  const number = async (of: number, name: string): Promise<number | undefined> =>
    wordsOf((await x.property(of, name))?.data)[0];
  const active = (): Promise<number | undefined> => number(x.root, '_NET_ACTIVE_WINDOW');
  const send = async (type: string, ...data: number[]): Promise<void> =>
    x.client.SendClientMessage(x.root, window, await x.atom(type), 32, data);
  const [previous, bounds, hints, state, workspace, currentWorkspace, stack, position] = await Promise.all([
    active(),
    boundsOf(x, window),
    x.property(window, 'WM_NORMAL_HINTS'),
    number(window, 'WM_STATE'),
    number(window, '_NET_WM_DESKTOP'),
    number(x.root, '_NET_CURRENT_DESKTOP'),
    x.property(x.root, '_NET_CLIENT_LIST_STACKING').then((list) => wordsOf(list?.data)),
    pointerAndArea(x, known).then(({ pointer, area }) => nearPointer(pointer, size, area)),
  ]);
  const isElsewhere =
    !hidden && workspace !== undefined && ![currentWorkspace, everyWorkspace].includes(workspace);

  async function focus(): Promise<void> {
    await activate(x, window as number);
    await until(async () => (await active()) === window);
  }

  // A fixed size also makes a tiling window manager float the window when it appears.
  await limit(x, window, { least: size, most: size }, { isPlaced: true });
  if (hidden) {
    x.client.ConfigureWindow(window, { ...position, ...size });
    x.client.MapWindow(window);
  } else {
    if (isElsewhere) await send('_NET_WM_DESKTOP', currentWorkspace ?? 0, fromPager);
    await moveResize(x, window, { ...position, ...size });
  }
  await focus();

  return {
    focus,
    async close() {
      const hasFocus = (await active()) === window;
      if (hidden) withdraw(x, window);
      else if (state === iconic) await send('WM_CHANGE_STATE', iconic);
      else if (isElsewhere) await send('_NET_WM_DESKTOP', workspace ?? 0, fromPager);
      if (hasFocus && previous && previous !== window) await activate(x, previous);
      if (hints)
        x.client.ChangeProperty(
          0,
          window,
          await x.atom('WM_NORMAL_HINTS'),
          hints.type,
          32,
          wordsOf(hints.data),
        );
      if (hidden) {
        await until(async () => !(await listWindows(x)).includes(window));
        x.client.ConfigureWindow(window, bounds);
        return;
      }
      const above = stack[stack.indexOf(window) + 1];
      if (above) await send('_NET_RESTACK_WINDOW', fromPager, above, below);
      await moveResize(x, window, bounds);
      // The page saves the window's bounds now and then, and must not find the popup's.
      await until(async () => (await boundsOf(x, window)).height === bounds.height);
    },
  };
}

async function ownWindow(x: Connection, pid: number | undefined): Promise<number | undefined> {
  const windows = await listWindows(x);
  const isWanted = async (window: number): Promise<boolean> =>
    pid === undefined
      ? isOwnWindow(x, window)
      : wordsOf((await x.property(window, '_NET_WM_PID'))?.data)[0] === pid;
  return windows[(await Promise.all(windows.map(isWanted))).indexOf(true)];
}

/** The pointer, and the part of its monitor that panels leave free. */
async function pointerAndArea(
  x: Connection,
  known: Pointer | undefined,
): Promise<{ pointer: Position; area: Bounds }> {
  const xinerama = await x.extension('xinerama');
  const [queried, root, monitors = [], workArea] = await Promise.all([
    request<{ rootX: number; rootY: number }>((done) => x.client.QueryPointer(x.root, done)),
    boundsOf(x, x.root),
    xinerama && request<Bounds[]>((done) => xinerama.QueryScreens(done)),
    x.property(x.root, '_NET_WORKAREA'),
  ]);
  const scale = root.width / (known?.desktopWidth ?? root.width);
  const { rootX, rootY } = known
    ? { rootX: Math.round(known.x * scale), rootY: Math.round(known.y * scale) }
    : queried;
  const monitor =
    monitors.find(
      ({ x: left, y: top, width, height }) =>
        rootX >= left && rootX < left + width && rootY >= top && rootY < top + height,
    ) ?? root;
  const [left = 0, top = 0, width = root.width, height = root.height] = wordsOf(workArea?.data);
  const corner = { x: Math.max(left, monitor.x), y: Math.max(top, monitor.y) };
  const free = {
    width: Math.min(left + width, monitor.x + monitor.width) - corner.x,
    height: Math.min(top + height, monitor.y + monitor.height) - corner.y,
  };
  // Some window managers give the work area of the primary monitor alone.
  return {
    pointer: { x: rootX, y: rootY },
    area: free.width > 0 && free.height > 0 ? { ...corner, ...free } : monitor,
  };
}

/** A window manager acts a moment later, or may refuse. */
async function until(condition: () => Promise<boolean>): Promise<void> {
  const deadline = performance.now() + timeoutMs;
  while (!(await condition()) && performance.now() < deadline) await sleep(2);
}
