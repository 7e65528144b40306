import { once } from 'node:events';
import { connect } from 'node:net';
import { HubError, hasCode } from '#core/errors.ts';
import { type Client, createClient } from '#core/protocol/client.ts';
import { checkSocketFolder, onLines, sendLine } from './socket-lines.ts';

export type SocketClient = Pick<Client, 'call' | 'subscribe'> & { close(): void; closed: Promise<unknown> };

/** Returns undefined when no hub is listening. */
export async function connectSocket(path: string): Promise<SocketClient | undefined> {
  checkSocketFolder(path);
  const socket = connect(path);
  try {
    await once(socket, 'connect');
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ECONNREFUSED', 'ECONNRESET', 'EAGAIN')) return undefined;
    throw error;
  }
  const client = createClient((request) => {
    if (socket.destroyed && request.type === 'call')
      throw new HubError('disconnected', 'The hub has stopped. Try again.');
    sendLine(socket, request);
  });
  onLines(socket, (line) => client.receive(JSON.parse(line)));
  socket.on('error', () => {});
  socket.on('close', client.disconnected);
  const closed = new Promise((resolve) => socket.once('close', resolve));
  return { call: client.call, subscribe: client.subscribe, close: () => socket.destroy(), closed };
}

/** Connects to a hub that answers. One that has just been told to stop still accepts a connection. */
export async function joinHub(path: string): Promise<SocketClient | undefined> {
  const running = await connectSocket(path);
  if (await running?.call('hub.status', {}).catch((error: unknown) => !hasCode(error, 'disconnected')))
    return running;
  running?.close();
  return undefined;
}
