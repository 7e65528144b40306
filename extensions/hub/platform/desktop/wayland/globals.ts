import { connect } from 'node:net';
import { askForGlobals, createDecoder, firstSync, type Global, globalsIn, socketPath } from './wire.ts';

const timeoutMs = 4000;

/** Lists the protocols that the compositor offers. */
export async function listGlobals(path: string = socketPath()): Promise<Global[]> {
  const socket = connect({ path, signal: AbortSignal.timeout(timeoutMs) });
  const decode = createDecoder();
  const globals: Global[] = [];
  socket.write(askForGlobals());
  for await (const piece of socket) {
    const messages = decode(piece);
    globals.push(...globalsIn(messages));
    if (messages.some(({ object }) => object === firstSync)) return globals;
  }
  throw new Error('it closed the connection');
}

export function dataControl(globals: Global[]): Global | undefined {
  return globals.find((global) =>
    /^(?:ext_data_control_manager_v1|zwlr_data_control_manager_v1)$/.test(global.interface),
  );
}
