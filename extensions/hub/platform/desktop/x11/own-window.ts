import { type Connection, wordsOf } from './connection.ts';

// Window managers honour a request from a pager, and may ignore one from an application.
const fromPager = 2;

export async function listWindows(x: Connection): Promise<number[]> {
  return wordsOf((await x.property(x.root, '_NET_CLIENT_LIST'))?.data);
}

/** Returns WM_CLASS: the instance name and the class name, each ended by a null. */
export async function classOf(x: Connection, window: number): Promise<string> {
  return (await x.property(window, 'WM_CLASS'))?.data.toString() ?? '';
}

export async function isOwnWindow(x: Connection, window: number): Promise<boolean> {
  return /\0smrthub\0$/i.test(await classOf(x, window));
}

export async function activate(x: Connection, window: number): Promise<void> {
  x.client.SendClientMessage(x.root, window, await x.atom('_NET_ACTIVE_WINDOW'), 32, [fromPager, 0, 0]);
}

export async function raiseOwnWindow(x: Connection): Promise<void> {
  for (const window of await listWindows(x)) if (await isOwnWindow(x, window)) await activate(x, window);
}

export async function keepOwnWindowOnTop(x: Connection, onTop: boolean): Promise<void> {
  const [state, above] = [await x.atom('_NET_WM_STATE'), await x.atom('_NET_WM_STATE_ABOVE')];
  for (const window of await listWindows(x))
    if (await isOwnWindow(x, window))
      x.client.SendClientMessage(x.root, window, state, 32, [Number(onTop), above, 0, fromPager]);
}
