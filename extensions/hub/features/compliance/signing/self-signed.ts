// @peculiar/x509 needs this polyfill to be loaded before it.
import 'reflect-metadata';
import { KeyObject, subtle, X509Certificate } from 'node:crypto';
import {
  BasicConstraintsExtension,
  ExtendedKeyUsage,
  ExtendedKeyUsageExtension,
  SubjectAlternativeNameExtension,
  X509CertificateGenerator,
} from '@peculiar/x509';
import { dayMs } from '#core/text/time.ts';
import type { Identity } from './certificates.ts';

// Apple's systems refuse a server certificate that is valid for longer.
const validDays = 825;
const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };

/** Makes a key and a self-signed certificate for Storage Guard's server or for its client. */
export async function createIdentity(role: 'server' | 'client', now = Date.now()): Promise<Identity> {
  const keys = await subtle.generateKey(algorithm, true, ['sign', 'verify']);
  const loopback = new SubjectAlternativeNameExtension([
    { type: 'dns', value: 'localhost' },
    { type: 'ip', value: '127.0.0.1' },
  ]);
  const certificate = await X509CertificateGenerator.createSelfSigned({
    name: `CN=SmrtHub Storage Guard ${role}`,
    notBefore: new Date(now - dayMs),
    notAfter: new Date(now + (validDays - 1) * dayMs),
    keys,
    signingAlgorithm: algorithm,
    extensions: [
      new BasicConstraintsExtension(false),
      new ExtendedKeyUsageExtension([ExtendedKeyUsage[`${role}Auth`]]),
      ...(role === 'server' ? [loopback] : []),
    ],
  });
  return {
    certificate: new X509Certificate(certificate.toString('pem')),
    key: KeyObject.from(keys.privateKey),
  };
}
