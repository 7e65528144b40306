import { turnOn } from '../tests/support/encryption.ts';
import { createInstance } from '../tests/support/instance.ts';

/** An instance for a run that may ask for encryption. Watching the space and its records are always on. */
export async function instanceFor({ encrypted }, env = {}) {
  const instance = createInstance({ ...env, ...(encrypted && { SMRTHUB_PASSPHRASE: 'under stress' }) });
  return { ...instance, key: encrypted ? await turnOn(instance) : undefined };
}
