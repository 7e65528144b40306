import {
  createPrivateKey,
  generateKeyPairSync,
  type KeyObject,
  randomBytes,
  sign,
  X509Certificate,
} from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { dayMs } from '#core/text/time.ts';
import type { EvidencePaths } from '../../../base/evidence-paths.ts';
import { replaceFile } from '../../../base/fs/durable.ts';
import { decodeText } from '../../../base/fs/text-file.ts';

export interface Identity {
  certificate: X509Certificate;
  key: KeyObject;
}

// Apple refuses a server's certificate that is valid for longer.
const validDays = 825;

/** SHA-256, then the SHA-1 that Windows calls the thumbprint. */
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

/** By the path of a PEM file, or by the thumbprint of one in the certificates folder. Its key is in it, or in `.key` beside it. */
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
      text.includes('PRIVATE KEY') ? text : (decodeText(readFileSync(keyBeside(path))) ?? ''),
    );
    return certificate.checkPrivateKey(key) ? { certificate, key } : undefined;
  } catch {
    return undefined;
  }
}

export function keyBeside(certificate: string): string {
  return `${certificate.replace(/\.(?:pem|crt|cer)$/i, '')}.key`;
}

export function writeIdentity(path: string, { certificate, key }: Identity): void {
  replaceFile(keyBeside(path), key.export({ type: 'pkcs8', format: 'pem' }));
  replaceFile(path, certificate.toString());
}

/** A self-signed P-256 certificate, as RFC 5280 lays it out. Node can read certificates but not make them. */
export function createIdentity(role: 'server' | 'client', now = Date.now()): Identity {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = sequence(objectId('2a8648ce3d040302'));
  const commonName = sequence(
    objectId('550403'),
    element(0x0c, Buffer.from(`SmrtHub Storage Guard ${role}`)),
  );
  const name = sequence(element(0x31, commonName));
  const extension = (id: string, ...value: Buffer[]): Buffer =>
    sequence(objectId(id), element(0x04, sequence(...value)));
  const basicConstraints = extension('551d13');
  const usage = extension('551d25', objectId(role === 'server' ? '2b06010505070301' : '2b06010505070302'));
  const loopback = extension(
    '551d11',
    element(0x82, Buffer.from('localhost')),
    element(0x87, Buffer.of(127, 0, 0, 1)),
  );
  const body = sequence(
    element(0xa0, element(0x02, Buffer.of(2))),
    element(0x02, Buffer.of(1), randomBytes(15)),
    ecdsaWithSha256,
    name,
    sequence(time(now - dayMs), time(now + (validDays - 1) * dayMs)),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    element(0xa3, sequence(basicConstraints, usage, ...(role === 'server' ? [loopback] : []))),
  );
  const signature = element(0x03, Buffer.of(0), sign('sha256', body, privateKey));
  return { certificate: new X509Certificate(sequence(body, ecdsaWithSha256, signature)), key: privateKey };
}

function element(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const { length } = content;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.of(tag, ...size), content]);
}

function sequence(...parts: Buffer[]): Buffer {
  return element(0x30, ...parts);
}

function objectId(hex: string): Buffer {
  return element(0x06, Buffer.from(hex, 'hex'));
}

function time(at: number): Buffer {
  const text = new Date(at).toISOString().replace(/[-:T]|\.\d+/g, '');
  // Until 2050 the year has two digits.
  return text < '2050' ? element(0x17, Buffer.from(text.slice(2))) : element(0x18, Buffer.from(text));
}
