import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import { joinHub, type SocketClient } from '../api/transport/socket-client.ts';
import { tryLock } from '../base/fs/lock.ts';
import type { Paths } from '../base/paths.ts';

interface InstanceLock {
  release(): void;
  /** Takes again any lock whose file has been deleted. */
  renew(): void;
}

const waitMs = 120_000;

/**
 * Only one process may write the stores. This returns either a connection to the running hub or the instance
 * lock. It waits while a hub is starting or stopping, or while another command holds the lock.
 */
export async function joinOrLock(paths: Paths): Promise<{ running: SocketClient } | InstanceLock> {
  const deadline = performance.now() + waitMs;
  while (performance.now() < deadline) {
    const running = await joinHub(paths.socket);
    if (running) return { running };
    const lock = tryInstanceLock(paths);
    if (lock) return undoUnfinishedUpdate(paths, lock);
    await sleep(15 + Math.random() * 30);
  }
  throw new HubError(
    'busy',
    'Another smrthub command has had the archive for two minutes. Wait for it, or start SmrtHub so that commands can share it.',
  );
}

/** If the switch to a new version was killed, the data is put back before anyone reads or changes it. */
async function undoUnfinishedUpdate(paths: Paths, lock: InstanceLock): Promise<InstanceLock> {
  try {
    if (existsSync(paths.beforeUpdate))
      await (await import('./update/data-copy.ts')).settleData(paths, 'restore');
    return lock;
  } catch (error) {
    lock.release();
    throw error;
  }
}

/** A lock is lost with its file, so there are two, in folders that nobody clears at the same time. */
function tryInstanceLock(paths: Paths): InstanceLock | undefined {
  const held = new Map<string, () => void>();
  const release = (): void => {
    for (const unlock of held.values()) unlock();
  };
  function take(path: string): boolean {
    const unlock = tryLock(path);
    if (!unlock) return false;
    held.get(path)?.();
    held.set(path, unlock);
    return true;
  }
  // The data folder's comes first, so that a waiting command does not take the other from a hub that has lost it.
  const files = [dirname(paths.archive), paths.run].map((folder) => join(folder, 'instance.lock'));
  if (!files.every(take)) return void release();
  return {
    release,
    renew() {
      for (const path of files) if (!existsSync(path)) take(path);
    },
  };
}
