import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HubError, hasCode } from '#core/errors.ts';
import { connectSocket, type SocketClient } from '../api/transport/socket-client.ts';
import { tryLock } from '../base/fs/lock.ts';
import type { Paths } from '../base/paths.ts';

const waitMs = 120_000;

/**
 * Only one process may write the stores. This returns either a connection to the running hub or the instance
 * lock. It waits while a hub is starting or stopping, or while another command holds the lock.
 */
export async function joinOrLock(paths: Paths): Promise<{ running: SocketClient } | { release: () => void }> {
  const deadline = performance.now() + waitMs;
  while (performance.now() < deadline) {
    const running = await connectSocket(paths.socket);
    // A hub that has just been told to stop still accepts a connection, but never answers it.
    if (await running?.call('hub.status', {}).catch((error: unknown) => !hasCode(error, 'disconnected')))
      return { running: running as SocketClient };
    running?.close();
    const release = tryLock(join(paths.run, 'instance.lock'));
    if (release) return { release };
    await sleep(15 + Math.random() * 30);
  }
  throw new HubError(
    'busy',
    'Another smrthub command has had the archive for two minutes. Wait for it, or start SmrtHub so that commands can share it.',
  );
}
