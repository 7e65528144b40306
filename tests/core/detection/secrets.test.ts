import { createHash, generateKeyPairSync } from 'node:crypto';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { secretKind } from '#core/clips/secrets.ts';
import { codeSamples } from './code-samples.ts';
import { proseSamples } from './prose-samples.ts';

// Every secret is put together here, so that no scanner takes this file for a leak.
const filler = (length: number): string => 'q7Rk2XbN5w'.repeat(length).slice(0, length);
const armour = (label: string, body: string): string =>
  ['BEGIN', 'END'].map((edge) => `-----${edge} ${label}-----`).join(`\n${body}\n`);
const encoded = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64url');
const { privateKey, publicKey } = generateKeyPairSync('ed25519', {
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  publicKeyEncoding: { type: 'spki', format: 'pem' },
});
const tokens = [
  ['ghp', filler(36)].join('_'),
  ['glpat', filler(20)].join('-'),
  ['AK', 'IA', filler(16).toUpperCase()].join(''),
  ['xoxb', '1234567890', filler(24)].join('-'),
  ['sk', 'live', filler(24)].join('_'),
  ['sk', 'proj', filler(48)].join('-'),
  [encoded({ alg: 'HS256' }), encoded({ sub: 'ada' }), filler(43)].join('.'),
];

/** The ten numbers that differ in their check digit, of which one is valid. */
const endings = (prefix: string, length: number): string[] =>
  Array.from({ length: 10 }, (_, digit) => prefix.padEnd(length - 1, '7305') + digit);

test('private keys, in each wrapping', () => {
  for (const key of [
    privateKey,
    `\ufeff${privateKey.replaceAll('\n', '\r\n')}`,
    JSON.stringify({ type: 'service_account', private_key: privateKey }),
    armour('OPENSSH PRIVATE KEY', filler(70)),
    armour('PGP PRIVATE KEY BLOCK', `Version: 2\n\n${filler(64)}`),
    `${['PuTTY', 'User', 'Key', 'File', '3'].join('-')}: ssh-ed25519\nPublic-Lines: 2\n${filler(64)}`,
  ])
    assert.is(secretKind(key), 'private key', key);
});

test('tokens, alone or as a lone assignment or header', () => {
  for (const token of tokens)
    for (const clip of [
      ` ${token}\n`,
      `export API_KEY="${token}"`,
      `"token": "${token}",`,
      `const key = '${token}';`,
      `Authorization: Bearer ${token}`,
    ])
      assert.is(secretKind(clip), 'token', clip);
});

test('card numbers need an issuer, its length and the check digit', () => {
  const cards = (prefix: string, length: number): string[] =>
    endings(prefix, length).filter((number) => secretKind(number) === 'card number');
  for (const [prefix, length] of [
    ['4', 16],
    ['55', 16],
    ['2221', 16],
    ['37', 15],
    ['6011', 16],
  ] as const)
    assert.is(cards(prefix, length).length, 1, prefix);
  for (const [prefix, length] of [
    ['4', 15],
    ['1', 16],
    ['35', 15],
    ['9400', 22],
    ['49', 13],
  ] as const)
    assert.equal(cards(prefix, length), [], prefix);
  const known = Array(4).fill('4242');
  for (const separator of ['', ' ', '-']) assert.is(secretKind(known.join(separator)), 'card number');
  assert.is(secretKind(`+${known.join('')}`), undefined);
});

test('what only resembles or mentions a secret is none', () => {
  for (const clip of [
    ...proseSamples,
    ...codeSamples.map(([, text]) => text),
    ...['md5', 'sha1', 'sha256'].map((name) => createHash(name).update('garden').digest('hex')),
    publicKey,
    armour('CERTIFICATE', filler(64)),
    armour('PRIVATE KEY', '...'),
    ['ghp', 'x'.repeat(36)].join('_'),
    'Authorization: Bearer YOUR_ACCESS_TOKEN_HERE',
    'Bearer responsibilities',
    '112-4829173-5520341',
    '1Z999AA10123456784',
    '+1 415 555 0132',
    '',
  ])
    assert.is(secretKind(clip), undefined, clip);
});

test.run();
