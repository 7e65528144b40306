import { type KeyObject, sign } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  byPath,
  checksumLines,
  integrityFiles,
  type ListedFile,
  type Manifest,
  type ManifestDraft,
  manifestVersion,
} from '#core/support/manifest.ts';
import { sha256 } from '../../../base/digest.ts';
import { jsonText } from '../../../base/fs/records.ts';
import { type Identity, thumbprintsOf } from './certificates.ts';
import { fingerprintOf, publicKeyOf } from './signing-key.ts';

export type Contents = Record<string, string | Buffer>;

/**
 * Builds the manifest, the checksum list and, when there is a key, their signatures. `contents` holds them by
 * file name.
 */
export function signManifest(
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
  const own = { path: integrityFiles.manifest, sha256: sha256(text) };
  const sums = Buffer.from(checksumLines([own, ...files]));
  const contents: Contents = { [integrityFiles.manifest]: text, [integrityFiles.sums]: sums };
  if (!key) return { manifest, contents };
  contents[integrityFiles.hash] = checksumLines([own]);
  contents[integrityFiles.signature] = sign(null, text, key);
  contents[integrityFiles.sumsSignature] = sign(null, sums, key);
  contents[integrityFiles.publicKey] = publicKeyOf(key);
  if (identity) {
    contents[integrityFiles.certificate] = identity.certificate.toString();
    contents[integrityFiles.certificateSignature] = sign(digestFor(identity.key), text, identity.key);
  }
  return { manifest, contents };
}

/** Ed25519 and Ed448 have their own built-in hash, so Node requires a null digest for them. */
export function digestFor({ asymmetricKeyType }: KeyObject): string | null {
  return asymmetricKeyType?.startsWith('ed') ? null : 'sha256';
}

export async function writeSignedFolder(
  folder: string,
  draft: ManifestDraft,
  contents: Contents,
  key: KeyObject,
): Promise<void> {
  const files = Object.entries(contents)
    .map(([path, content]) => ({ path, bytes: Buffer.byteLength(content), sha256: sha256(content) }))
    .sort(byPath);
  for (const [path, content] of Object.entries({
    ...contents,
    ...signManifest(draft, files, key).contents,
  })) {
    await mkdir(dirname(join(folder, path)), { recursive: true, mode: 0o700 });
    await writeFile(join(folder, path), content, { mode: 0o600, flush: true });
  }
}
