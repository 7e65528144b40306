import { type KeyObject, sign } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  byPath,
  type ListedFile,
  type Manifest,
  type ManifestDraft,
  manifestVersion,
  seals,
  sumLines,
} from '#core/support/manifest.ts';
import { sha256 } from '../../../base/digest.ts';
import { jsonText } from '../../../base/fs/records.ts';
import { type Identity, thumbprintsOf } from './certificates.ts';
import { fingerprintOf, publicKeyOf } from './signing-key.ts';

export type Contents = Record<string, string | Buffer>;

/** The manifest of some files, and the files that let others check it. Without a key it is only a list of hashes. */
export function seal(
  draft: ManifestDraft,
  files: ListedFile[],
  key?: KeyObject,
  identity?: Identity,
): { manifest: Manifest; contents: Contents } {
  const signing = key
    ? { ed25519: fingerprintOf(key), certificate: identity && thumbprintsOf(identity.certificate)[0] }
    : null;
  const manifest: Manifest = { manifestVersion, ...draft, signing, files };
  const text = Buffer.from(jsonText(manifest));
  const own = { path: seals.manifest, sha256: sha256(text) };
  const sums = Buffer.from(sumLines([own, ...files]));
  const contents: Contents = { [seals.manifest]: text, [seals.sums]: sums };
  if (!key) return { manifest, contents };
  contents[seals.hash] = sumLines([own]);
  contents[seals.signature] = sign(null, text, key);
  contents[seals.sumsSignature] = sign(null, sums, key);
  contents[seals.publicKey] = publicKeyOf(key);
  if (identity) {
    contents[seals.certificate] = identity.certificate.toString();
    contents[seals.certificateSignature] = sign(digestFor(identity.key), text, identity.key);
  }
  return { manifest, contents };
}

/** Edwards keys hash for themselves. */
export function digestFor({ asymmetricKeyType }: KeyObject): string | null {
  return asymmetricKeyType?.startsWith('ed') ? null : 'sha256';
}

export async function writeSealedFolder(
  folder: string,
  draft: ManifestDraft,
  contents: Contents,
  key: KeyObject,
): Promise<void> {
  const files = Object.entries(contents)
    .map(([path, content]) => ({ path, bytes: Buffer.byteLength(content), sha256: sha256(content) }))
    .sort(byPath);
  for (const [path, content] of Object.entries({ ...contents, ...seal(draft, files, key).contents })) {
    await mkdir(dirname(join(folder, path)), { recursive: true, mode: 0o700 });
    await writeFile(join(folder, path), content, { mode: 0o600, flush: true });
  }
}
