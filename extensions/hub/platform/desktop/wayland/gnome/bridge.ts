// The hub's end of the D-Bus interface in resources/gnome-shell/extension.js.
import type { Service } from '../../linux/bus.ts';
import type { AppWindow } from '../compositor.ts';

export type WindowFields = [id: string, app: string, title: string, pid: number, isFocused: boolean];

export interface Bridge {
  call<Value>(member: string, signature?: string, body?: unknown[], timeout?: number): Promise<Value>;
  on<Body extends unknown[]>(member: string, listener: (...body: Body) => void): () => void;
  /** Calls a method whose result comes in `Data` signals, because a D-Bus array holds only 64 MiB. */
  receive(member: string, signature: string, body: unknown[], timeout: number): Promise<Buffer>;
}

/** The extension holds this name while it is enabled. Calls go to the Shell's own, which no one else can take. */
export const bridgeName = 'app.smrthub.Shell1';

export function createBridge(shell: Service): Bridge {
  let lastToken = 0;
  const bridge: Bridge = {
    call: (member, ...rest) =>
      shell.call({ path: '/app/smrthub/Shell', interface: bridgeName, member }, ...rest),
    on: (member, listener) =>
      shell.onSignal(bridgeName, member, (body) => listener(...(body as Parameters<typeof listener>))),
    async receive(member, signature, body, timeout) {
      const token = ++lastToken;
      const chunks: Buffer[] = [];
      const stop = bridge.on('Data', (from: number, chunk: Buffer) => from === token && chunks.push(chunk));
      await bridge.call(member, `u${signature}`, [token, ...body], timeout).finally(stop);
      return Buffer.concat(chunks);
    },
  };
  return bridge;
}

export function windowOf([id, app, title, pid, isFocused]: WindowFields): AppWindow {
  return { id, app, title, pid, isFocused };
}
