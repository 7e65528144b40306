import { setTimeout as sleep } from 'node:timers/promises';
import type { AsyncEntry } from '@napi-rs/keyring';
import { HubError } from '#core/errors.ts';
import { type Profile, profileLabel } from '#core/providers/profile.ts';
import { keySource } from '../profiles.ts';

// This is long enough for the user to type the password of a locked keyring.
const unlockMs = 60_000;

async function withEntry<Value>(account: string, use: (entry: AsyncEntry) => Promise<Value>): Promise<Value> {
  try {
    const keyring = await import('@napi-rs/keyring');
    // By default the library falls back to the kernel's keyring, which is cleared at every reboot.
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

/**
 * Returns the API key, or an empty string if the server needs none. If the keyring fails, as it does over
 * SSH, the profile's variable is used.
 */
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
