import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { HubError } from '#core/errors.ts';
import { sha256 } from '../../../base/digest.ts';
import type { EvidencePaths } from '../../../base/evidence-paths.ts';
import { replaceFile } from '../../../base/fs/durable.ts';
import { readIfPresent } from '../../../base/fs/records.ts';
import { decodeText } from '../../../base/fs/text-file.ts';

/** This installation's Ed25519 key, made on first use. */
export function signingKey(evidence: EvidencePaths): KeyObject {
  const existing = readSigningKey(evidence);
  if (existing) return existing;
  const { privateKey } = generateKeyPairSync('ed25519');
  replaceFile(evidence.signingKey, privateKey.export({ type: 'pkcs8', format: 'pem' }));
  return privateKey;
}

export function readSigningKey(evidence: EvidencePaths): KeyObject | undefined {
  const pem = readIfPresent(evidence.signingKey);
  if (!pem) return undefined;
  try {
    const key = createPrivateKey(decodeText(pem) ?? '');
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // A key that does not parse gets the same error as a key of the wrong type.
  }
  throw new HubError(
    'invalid_setting',
    'signing-key.pem is not an Ed25519 key. Restore it, or move it away to have a new one made.',
  );
}

export function publicKeyOf(key: KeyObject): string {
  return String(publicHalf(key).export({ type: 'spki', format: 'pem' }));
}

/** What `openssl pkey -pubin -outform DER | sha256sum` prints. */
export function fingerprintOf(key: KeyObject): string {
  return sha256(publicHalf(key).export({ type: 'spki', format: 'der' }));
}

function publicHalf(key: KeyObject): KeyObject {
  return key.type === 'public' ? key : createPublicKey(key);
}
