import { HubError } from '#core/errors.ts';
import { type Profile, profileLabel } from '#core/providers/profile.ts';
import { withKeyringEntry } from '../../../platform/keyring.ts';
import { keySource } from '../profiles.ts';

const alternative = 'give the key in a variable';

export async function storeKey({ account, key }: { account: string; key: string }): Promise<null> {
  await withKeyringEntry<unknown>(account, alternative, (entry) =>
    key ? entry.setPassword(key) : entry.deleteCredential(),
  );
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
      ? await withKeyringEntry(keyring.account, alternative, (entry) => entry.getPassword()).catch(
          (error: unknown) => (fromVariable ? null : Promise.reject(error)),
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
