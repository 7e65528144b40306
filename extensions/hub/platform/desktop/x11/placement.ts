import { setTimeout as sleep } from 'node:timers/promises';
import type { Bounds, Placement, PlacementResult, Position, Size } from '#core/protocol/window.ts';
import { type Connection, request, wordsOf } from './connection.ts';
import { activate, listWindows } from './own-window.ts';

const [userPositionFlag, minSizeFlag, maxSizeFlag] = [1, 16, 32];
// These flags mean: north-west gravity (the position is the frame's), all four values are given, and the
// sender is a pager.
const moveResizeFlags = 0x2f01;
const substructureMask = 0x18_00_00;
const mappingMs = 5000;
const leastInView = 100;

/** Polls, because the window manager lists a newly shown window only after a moment. */
async function windowOf(x: Connection, pid: number): Promise<number | undefined> {
  for (const deadline = performance.now() + mappingMs; performance.now() < deadline; await sleep(10))
    for (const window of await listWindows(x))
      if (wordsOf((await x.property(window, '_NET_WM_PID'))?.data)[0] === pid) return window;
  return undefined;
}

/** With `isPlaced`, a window that is about to appear keeps its position. */
export async function limit(
  x: Connection,
  window: number,
  { least, most }: NonNullable<Placement['limits']>,
  { isPlaced = false } = {},
): Promise<void> {
  const known = wordsOf((await x.property(window, 'WM_NORMAL_HINTS'))?.data);
  const hints = Array.from({ length: 18 }, (_, index) => known[index] ?? 0);
  hints[0] = (hints[0] ?? 0) | minSizeFlag | maxSizeFlag | (isPlaced ? userPositionFlag : 0);
  hints.splice(5, 4, least.width, least.height, most.width, most.height);
  x.client.ChangeProperty(
    0,
    window,
    await x.atom('WM_NORMAL_HINTS'),
    await x.atom('WM_SIZE_HINTS'),
    32,
    hints,
  );
}

/** A remembered position may be on a monitor that has since been unplugged. */
async function isOnScreen(x: Connection, position: Position): Promise<boolean> {
  const { width, height } = await request<Size>((done) => x.client.GetGeometry(x.root, done));
  return position.x < width - leastInView && position.y < height - leastInView;
}

/**
 * Hides a window as ICCCM 4.1.4 specifies. The synthetic event covers a minimised window, which is already
 * unmapped.
 */
export function withdraw(x: Connection, window: number): void {
  x.client.UnmapWindow(window);
  x.client.SendEvent(x.root, 0, substructureMask, {
    name: 'UnmapNotify',
    type: 18,
    event: x.root,
    wid: window,
  });
}

/** The position of a window's frame, and the size inside it. */
export async function boundsOf(x: Connection, window: number): Promise<Bounds> {
  const [{ width, height }, { destX, destY }] = await Promise.all([
    request<Size>((done) => x.client.GetGeometry(window, done)),
    request<{ destX: number; destY: number }>((done) =>
      x.client.TranslateCoordinates(window, x.root, 0, 0, done),
    ),
  ]);
  const [left = 0, , top = 0] = wordsOf((await x.property(window, '_NET_FRAME_EXTENTS'))?.data);
  return { x: destX - left, y: destY - top, width, height };
}

export async function moveResize(x: Connection, window: number, bounds: Bounds): Promise<void> {
  const values = [bounds.x, bounds.y, bounds.width, bounds.height].map((value) => value >>> 0);
  x.client.SendClientMessage(x.root, window, await x.atom('_NET_MOVERESIZE_WINDOW'), 32, [
    moveResizeFlags,
    ...values,
  ]);
}

/** Returns the bounds from before the change, or null if the process has no window on this display. */
export async function placeWindow(
  x: Connection,
  pid: number,
  { position, size, limits, conceal, reveal }: Placement,
): Promise<PlacementResult | null> {
  if (reveal) x.client.MapWindow(reveal);
  const window = await windowOf(x, pid);
  if (!window) return null;
  const bounds = await boundsOf(x, window);
  if (limits) await limit(x, window, limits);
  const reachable = position && (await isOnScreen(x, position)) ? position : undefined;
  if (position || size) await moveResize(x, window, { ...bounds, ...reachable, ...size });
  if (conceal) withdraw(x, window);
  if (reveal) await activate(x, window);
  return { bounds, handle: window };
}
