import type { Origin } from '#core/clips/source.ts';
import { decodeUnicode } from '#core/text/encoding.ts';
import { namesOfProcess } from '../linux/processes.ts';
import { decodeCompoundText } from './compound-text.ts';
import { type Connection, request, wordsOf } from './connection.ts';

const localClientPid = 2;
const maxWindowsTried = 200;

/**
 * Identifies the program that owns a selection. The owner is usually a hidden window, and the focused window
 * is used only if it belongs to the same program.
 */
export async function identifyOwner(x: Connection, owner: number): Promise<Origin> {
  const [pid, focused, ownClass] = await Promise.all([
    processOf(x, owner),
    focusedWindow(x),
    classOf(x, owner),
  ]);
  const programNames = pid ? namesOfProcess(pid) : [];
  const sameClient = (window: number): boolean => isSameClient(x, window, owner);

  const isFocused = focused && (sameClient(focused) || (pid && pid === (await processOf(x, focused))));
  const windows = isFocused ? [focused] : await titledWindows(x, sameClient);
  const [window] = windows;
  if (!window) return { appNames: [...ownClass, ...programNames] };
  const [windowClass, windowTitle] = await Promise.all([classOf(x, window), titleOf(x, window)]);
  const appNames = [...new Set([...windowClass, ...ownClass, ...programNames])];
  // With several windows and none focused, any title would be a guess.
  return { appNames, windowTitle: windows.length === 1 ? windowTitle : undefined };
}

export function isSameClient(x: Connection, window: number, other: number): boolean {
  return ((window ^ other) & ~x.display.resource_mask) === 0;
}

export async function processOf(x: Connection, window: number): Promise<number | undefined> {
  const resources = await x.extension('res');
  if (!resources) return undefined;
  const ids = await request<{ value: number[] }[]>((done) =>
    resources.QueryClientIds([{ client: window, mask: localClientPid }], done),
  ).catch(() => []);
  return ids[0]?.value[0];
}

export async function focusedWindow(x: Connection): Promise<number | undefined> {
  const [active] = wordsOf((await x.property(x.root, '_NET_ACTIVE_WINDOW'))?.data);
  if (active) return active;
  // Without a window manager to ask, walk up from the focused window to the first one with a class.
  let window = (await request<{ focus: number }>((done) => x.client.GetInputFocus(done))).focus;
  while (window > 1 && window !== x.root) {
    if (await x.property(window, 'WM_CLASS')) return window;
    window = (await treeOf(x, window)).parent;
  }
  return undefined;
}

async function titledWindows(x: Connection, belongs: (window: number) => boolean): Promise<number[]> {
  const managed = await x.property(x.root, '_NET_CLIENT_LIST');
  const all = managed ? wordsOf(managed.data) : (await treeOf(x, x.root)).children;
  const candidates = all.filter(belongs).slice(0, maxWindowsTried);
  const classes = await Promise.all(candidates.map((window) => classOf(x, window)));
  return candidates.filter((_, index) => classes[index]?.length);
}

function treeOf(x: Connection, window: number): Promise<{ parent: number; children: number[] }> {
  return request<{ parent: number; children: number[] }>((done) => x.client.QueryTree(window, done)).catch(
    () => ({ parent: 0, children: [] }),
  );
}

/** Returns the class name, then the instance name. */
async function classOf(x: Connection, window: number): Promise<string[]> {
  const value = await x.property(window, 'WM_CLASS');
  return value ? value.data.toString('utf8').split('\0').filter(Boolean).reverse() : [];
}

async function titleOf(x: Connection, window: number): Promise<string | undefined> {
  const [modern, legacy] = await Promise.all([
    x.property(window, '_NET_WM_NAME'),
    x.property(window, 'WM_NAME'),
  ]);
  if (modern) return modern.data.toString('utf8');
  if (!legacy) return undefined;
  return (!legacy.data.includes(0x1b) && decodeUnicode(legacy.data)) || decodeCompoundText(legacy.data);
}
