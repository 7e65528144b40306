import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { readJsonFile, writeJsonFile } from '../../base/fs/json-file.ts';
import type { Paths } from '../../base/paths.ts';

/** The window's own storage belongs to its origin, port included, so the last port is reused when it is free. */
export async function chooseWindowPort(paths: Paths): Promise<number> {
  const file = paths.config('hub-window', 'hub-window-state.json');
  let last = 0;
  try {
    last = Number(readJsonFile(file)?.port ?? 0);
  } catch {
    // Any free port will do, and the unreadable file is kept as .bak.
  }
  const port = await probe(last).catch(() => probe(0));
  if (port !== last) writeJsonFile(file, { port });
  return port;
}

async function probe(wanted: number): Promise<number> {
  const server = createServer();
  await once(server.listen(wanted, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
