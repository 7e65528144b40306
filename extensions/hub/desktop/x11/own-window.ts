import { type Connection, wordsOf } from './connection.ts';

// Window managers honour a request from a pager, and may ignore one from an application.
const fromPager = 2;

export async function raiseOwnWindow(x: Connection): Promise<void> {
  for (const window of wordsOf((await x.property(x.root, '_NET_CLIENT_LIST'))?.data)) {
    const windowClass = (await x.property(window, 'WM_CLASS'))?.data.toString();
    if (!/\0smrthub\0$/i.test(windowClass ?? '')) continue;
    x.client.SendClientMessage(x.root, window, await x.atom('_NET_ACTIVE_WINDOW'), 32, [fromPager, 0, 0]);
  }
}
