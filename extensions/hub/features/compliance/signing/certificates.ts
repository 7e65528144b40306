import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { EvidencePaths } from '../../../base/evidence-paths.ts';
import { replaceFile } from '../../../base/fs/durable.ts';
import { decodeText } from '../../../base/fs/text-file.ts';

export interface Identity {
  certificate: X509Certificate;
  key: KeyObject;
}

/** Returns the SHA-256 fingerprint, and the SHA-1 one that Windows calls the thumbprint. */
export function thumbprintsOf({ fingerprint256, fingerprint }: X509Certificate): [string, string] {
  return [plainThumbprint(fingerprint256), plainThumbprint(fingerprint)];
}

export function plainThumbprint(text: string): string {
  return text.replace(/[\s:]/g, '').toLowerCase();
}

export function isCurrent({ validFrom, validTo }: X509Certificate): boolean {
  return Date.parse(validFrom) <= Date.now() && Date.now() <= Date.parse(validTo);
}

function isThumbprint(text: string): boolean {
  return /^(?:[\da-f]{40}|[\da-f]{64})$/.test(plainThumbprint(text));
}

/**
 * Finds a certificate by the path of its PEM file, or by its thumbprint in the certificates folder. The
 * private key must be in the same file, or in a `.key` file beside it.
 */
export function findIdentity({ certificates }: EvidencePaths, wanted: string): Identity {
  const candidates = isThumbprint(wanted)
    ? (existsSync(certificates) ? readdirSync(certificates) : []).map((name) => join(certificates, name))
    : [wanted];
  for (const path of candidates) {
    const identity = readIdentity(path);
    if (
      identity &&
      (path === wanted || thumbprintsOf(identity.certificate).includes(plainThumbprint(wanted)))
    )
      return identity;
  }
  throw new HubError(
    'not_found',
    'No certificate with its private key was found. Give a PEM file that holds both, or the thumbprint of one that "smrthub guard certificates" made.',
  );
}

export function readIdentity(path: string): Identity | undefined {
  try {
    const text = decodeText(readFileSync(path)) ?? '';
    const certificate = new X509Certificate(text);
    const key = createPrivateKey(
      text.includes('PRIVATE KEY') ? text : (decodeText(readFileSync(keyPathOf(path))) ?? ''),
    );
    return certificate.checkPrivateKey(key) ? { certificate, key } : undefined;
  } catch {
    return undefined;
  }
}

export function keyPathOf(certificate: string): string {
  return `${certificate.replace(/\.(?:pem|crt|cer)$/i, '')}.key`;
}

export function writeIdentity(path: string, { certificate, key }: Identity): void {
  replaceFile(keyPathOf(path), key.export({ type: 'pkcs8', format: 'pem' }));
  replaceFile(path, certificate.toString());
}
