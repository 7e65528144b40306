import { setTimeout as sleep } from 'node:timers/promises';
import type { AsyncEntry } from '@napi-rs/keyring';
import { HubError } from '#core/errors.ts';

// This is long enough for the user to type the password of a locked keyring.
const unlockMs = 60_000;

/**
 * Uses an entry of the system's keyring. Call it in a worker, which keeps the library out of the hub.
 * `alternative` ends the error's advice.
 */
export async function withKeyringEntry<Value>(
  account: string,
  alternative: string,
  use: (entry: AsyncEntry) => Promise<Value>,
): Promise<Value> {
  try {
    const keyring = await import('@napi-rs/keyring');
    // By default the library falls back to the kernel's keyring, which is cleared at every reboot.
    const entry = new keyring.AsyncEntry('SmrtHub', account, { linux: { store: 'secret-service' } });
    return await Promise.race([use(entry), sleep(unlockMs).then(() => Promise.reject())]);
  } catch {
    throw new HubError(
      'no_keyring',
      `The system keyring is locked or missing. Unlock it (on Linux, run gnome-keyring, KWallet or KeePassXC), or ${alternative}.`,
    );
  }
}
