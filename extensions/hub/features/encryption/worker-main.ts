// The encryption worker talks to the keyring and copies databases. Either can take minutes.
import { HubError } from '#core/errors.ts';
import type { Key } from '../../base/encryption/key.ts';
import { serveJob } from '../../base/process/job-server.ts';
import { withKeyringEntry } from '../../platform/keyring.ts';
import { type CopyRequest, copyDatabase } from './copy-database.ts';

const accountOf = (keyId: string): string => `archive-key-${keyId}`;

const jobs = {
  readKey: ({ keyId }: { keyId: string }) =>
    withKeyringEntry(accountOf(keyId), 'give the recovery key', (entry) => entry.getPassword()),
  async storeKey({ keyId, key }: { keyId: string; key: Key }) {
    const stored = await withKeyringEntry(accountOf(keyId), 'use a passphrase', (entry) =>
      entry.setPassword(key).then(() => entry.getPassword()),
    );
    if (stored !== key)
      throw new HubError('no_keyring', 'The system keyring did not keep the key. Use a passphrase.');
  },
  deleteKey: ({ keyId }: { keyId: string }) =>
    withKeyringEntry(accountOf(keyId), 'leave the key there', (entry) => entry.deleteCredential()),
  copyDatabase: async (request: CopyRequest) => copyDatabase(request),
};

export type Jobs = typeof jobs;

serveJob<keyof Jobs>((name, input) => jobs[name](input));
