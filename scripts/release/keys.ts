// A key's folder holds `private-key.pem`, and `root.json`: the public key in the form that TUF clients take.
import { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, sign } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Key, Metadata, MetadataKind, Root, Signature } from '@tufjs/models';
import { dayMs } from '#core/text/time.ts';

export type Signer = (bytes: Buffer) => Signature;

const privateKeyName = 'private-key.pem';
// Builds hold the root for as long as anyone runs them. It is the other metadata that expires soon.
const rootDays = 50 * 365;

/** The fields that all metadata has. */
export function header(
  version: number,
  days: number,
): { version: number; specVersion: string; expires: string } {
  const expires = new Date(Date.now() + days * dayMs).toISOString().replace(/\.\d+Z$/, 'Z');
  return { version, specVersion: '1.0.31', expires };
}

export function readRoot(path: string): Metadata<Root> {
  try {
    const root = Metadata.fromJSON(MetadataKind.Root, JSON.parse(readFileSync(path, 'utf8')));
    root.verifyDelegate(MetadataKind.Root, root);
    return root;
  } catch (cause) {
    throw new Error(`${path} is not a root.json that "npm run release -- key" made.`, { cause });
  }
}

export function readKey(folder: string): { key: Key; signer: Signer } {
  const path = join(folder, privateKeyName);
  if (!existsSync(path))
    throw new Error(`${path} is missing. Give a folder that "npm run release -- key" made.`);
  const privateKey = createPrivateKey(readFileSync(path));
  const { x = '' } = createPublicKey(privateKey).export({ format: 'jwk' });
  const keyval = { public: Buffer.from(x, 'base64url').toString('hex') };
  // TUF takes a key's id from its JSON with the fields in alphabetical order.
  const keyID = createHash('sha256')
    .update(JSON.stringify({ keytype: 'ed25519', keyval, scheme: 'ed25519' }))
    .digest('hex');
  return {
    key: new Key({ keyID, keyType: 'ed25519', scheme: 'ed25519', keyVal: keyval }),
    signer: (bytes) => new Signature({ keyID, sig: sign(null, bytes, privateKey).toString('hex') }),
  };
}

/** With `replaced`, that key signs the new one, and so the builds that hold it come to trust the new one instead. */
export function makeKey(folder: string, replaced?: string): void {
  if (existsSync(join(folder, privateKeyName))) throw new Error(`${folder} already has a key.`);
  const version = replaced ? readRoot(join(replaced, 'root.json')).signed.version + 1 : 1;
  const signers = replaced ? [readKey(replaced).signer] : [];
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const { privateKey } = generateKeyPairSync('ed25519');
  writeFileSync(join(folder, privateKeyName), privateKey.export({ type: 'pkcs8', format: 'pem' }), {
    mode: 0o600,
  });
  const { key, signer } = readKey(folder);
  const root = new Metadata(new Root({ ...header(version, rootDays), consistentSnapshot: false }));
  for (const role of Object.values(MetadataKind)) root.signed.addKey(key, role);
  for (const each of [...signers, signer]) root.sign(each);
  if (replaced) copyRoots(replaced, folder);
  for (const name of ['root.json', `${version}.root.json`])
    writeFileSync(join(folder, name), JSON.stringify(root));
}

/** Copies the chain of public keys, which clients follow from their own to the latest. */
export function copyRoots(from: string, to: string): void {
  for (const name of readdirSync(from))
    if (/^\d+\.root\.json$/.test(name)) copyFileSync(join(from, name), join(to, name));
}
