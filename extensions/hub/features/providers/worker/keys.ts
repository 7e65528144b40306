import { setTimeout as sleep } from 'node:timers/promises';
import type { AsyncEntry } from '@napi-rs/keyring';
import { HubError } from '#core/errors.ts';
import { type Profile, profileLabel } from '#core/providers/profile.ts';
import { keySource } from '../profiles.ts';

// Time enough to type the password of a keyring that is locked.
const unlockMs = 60_000;

async function withEntry<Value>(account: string, use: (entry: AsyncEntry) => Promise<Value>): Promise<Value> {
  try {
    const keyring = await import('@napi-rs/keyring');
    // Left to itself it falls back on the kernel's store, which forgets at the next restart.
    const entry = new keyring.AsyncEntry('SmrtHub', account, { linux: { store: 'secret-service' } });
    return await Promise.race([use(entry), sleep(unlockMs).then(() => Promise.reject())]);
  } catch {
    throw new HubError(
      'no_keyring',
      'The system keyring is locked or missing. Unlock it (on Linux, run gnome-keyring, KWallet or KeePassXC), or give the key in a variable.',
    );
  }
}

export async function storeKey({ account, key }: { account: string; key: string }): Promise<null> {
  await withEntry<unknown>(account, (entry) => (key ? entry.setPassword(key) : entry.deleteCredential()));
  return null;
}

/** Empty for a server that needs none. The variable also stands in for a keyring that fails, as it does over SSH. */
export async function keyOf(profile: Profile): Promise<string> {
  const { keyring, keyVariable } = profile;
  const source = keySource(profile);
  if (source === 'none') return '';
  const fromVariable = process.env[keyVariable]?.trim();
  const stored =
    source === 'keyring' && keyring
      ? await withEntry(keyring.account, (entry) => entry.getPassword()).catch((error: unknown) =>
          fromVariable ? null : Promise.reject(error),
        )
      : null;
  const key = stored ?? fromVariable;
  if (key && /^[!-~]+$/.test(key)) return key;
  const lack = key ? 'a key with a character that no key has' : `no key${keyring ? ' for this address' : ''}`;
  const orElse = keyVariable ? `, or set ${keyVariable} before SmrtHub starts` : '';
  throw new HubError(
    'key_refused',
    `${profileLabel(profile)} has ${lack}. Enter one in Settings, Cloud providers${orElse}.`,
  );
}
