import { createHash, createPublicKey, type KeyObject, verify, X509Certificate } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { z } from 'zod';
import { HubError, hasCode } from '#core/errors.ts';
import { parseJson } from '#core/support/log-lines.ts';
import {
  checksumLines,
  integrityFiles,
  type ListedFile,
  manifestVersion,
  outOfOrder,
} from '#core/support/manifest.ts';
import { sha256 } from '../../../base/digest.ts';
import { thumbprintsOf } from '../signing/certificates.ts';
import { digestFor } from '../signing/signed-manifest.ts';
import { fingerprintOf } from '../signing/signing-key.ts';
import { checkSidecars } from './verify-sidecars.ts';
import { type Member, readZip } from './zip/reader.ts';

export interface VerificationResult {
  files: number;
  /** The fingerprint of the key that signed the manifest, or null when there is no valid signature. */
  signer: string | null;
  differences: string[];
}

const maxIntegrityFileBytes = 32 * 1024 * 1024;
const manifestSchema = z.object({
  manifestVersion: z.string(),
  signing: z.object({ ed25519: z.string(), certificate: z.string().optional() }).nullish(),
  files: z.array(z.object({ path: z.string(), bytes: z.number(), sha256: z.string() })).max(65_535),
});

/** Checks a bundle, or a folder that was exported or unpacked. With `trusted`, that key must have signed it. */
export async function verifyExport(
  path: string,
  trusted?: KeyObject,
  password?: string,
): Promise<VerificationResult> {
  const stats = await stat(path);
  if (stats.isDirectory()) return verifyMembers(await membersOf(path), false, trusted);
  if (!stats.isFile())
    throw new HubError('invalid_input', 'That is a device, a pipe or a socket. Give a bundle or a folder.');
  const file = await open(path);
  try {
    const { members, faults } = await readZip(file, password);
    const result = await verifyMembers(members, true, trusted);
    const differences = [...result.differences, ...faults];
    const contentOf = async (name: string): Promise<Buffer | undefined> => {
      const member = members.find((other) => other.path === name);
      return member && readWhole(member);
    };
    differences.push(...(await checkSidecars(path, differences.length === 0 ? contentOf : undefined)));
    return { ...result, differences };
  } finally {
    await file.close();
  }
}

async function membersOf(folder: string): Promise<Member[]> {
  await stat(join(folder, integrityFiles.manifest))
    .catch(() => stat(join(folder, integrityFiles.sums)))
    .catch(() => {
      throw new HubError(
        'invalid_input',
        `${integrityFiles.manifest} is missing, so the folder is no export of SmrtHub's.`,
      );
    });
  return (await readdir(folder, { recursive: true, withFileTypes: true }))
    .filter((child) => !child.isDirectory())
    .map((child) => {
      const path = join(child.parentPath, child.name);
      return {
        path: relative(folder, path).replaceAll(sep, '/'),
        async read(onChunk) {
          if (child.isFile()) for await (const chunk of createReadStream(path)) onChunk(chunk);
        },
      };
    });
}

async function verifyMembers(
  members: Member[],
  isOrdered: boolean,
  trusted?: KeyObject,
): Promise<VerificationResult> {
  const byName = new Map(members.map((member) => [member.path, member]));
  const integrityContents = new Map<string, Buffer>();
  for (const name of Object.values(integrityFiles)) {
    const member = byName.get(name);
    if (member) integrityContents.set(name, await readWhole(member));
  }
  const text = integrityContents.get(integrityFiles.manifest);
  const { data: manifest } = manifestSchema.safeParse(parseJson(text?.toString() ?? ''));
  if (!text || !manifest)
    return {
      files: 0,
      signer: null,
      differences: [
        `${integrityFiles.manifest} ${text ? 'was changed: it is not a manifest' : 'is missing'}.`,
      ],
    };
  if (Number.parseInt(manifest.manifestVersion, 10) > Number(manifestVersion))
    throw new HubError('newer_format', 'The bundle was made by a newer SmrtHub. Update SmrtHub to check it.');

  const { files, signing } = manifest;
  const own = { path: integrityFiles.manifest, sha256: sha256(text) };
  const differences: string[] = [];
  const expect = (
    name: string,
    isValid: (content: Buffer) => boolean,
    fault = `${name} does not match ${integrityFiles.manifest}: one of them was changed.`,
  ): boolean => {
    const content = integrityContents.get(name);
    byName.delete(name);
    const isGood = content !== undefined && attempt(() => isValid(content)) === true;
    if (!isGood) differences.push(content ? fault : `${name} is missing.`);
    return isGood;
  };
  byName.delete(integrityFiles.manifest);
  const sums = Buffer.from(checksumLines([own, ...files]));
  expect(integrityFiles.sums, (content) => content.equals(sums));

  let signer: string | null = null;
  if (signing) {
    const key =
      trusted ?? attempt(() => createPublicKey(integrityContents.get(integrityFiles.publicKey) ?? ''));
    const signs =
      (content: Buffer) =>
      (signature: Buffer): boolean =>
        key !== undefined && verify(null, content, key, signature);
    const forged = (name: string): string =>
      `${name} was changed, or was not signed by ${trusted ? 'the given key' : `the key in ${integrityFiles.publicKey}`}.`;
    expect(integrityFiles.hash, (content) => content.toString() === checksumLines([own]));
    expect(
      integrityFiles.publicKey,
      (content) => fingerprintOf(createPublicKey(content)) === signing.ed25519,
    );
    if (expect(integrityFiles.signature, signs(text), forged(integrityFiles.manifest)) && key)
      signer = fingerprintOf(key);
    expect(
      integrityFiles.sumsSignature,
      signs(integrityContents.get(integrityFiles.sums) ?? sums),
      forged(integrityFiles.sums),
    );
  } else if (trusted) differences.push(`${integrityFiles.manifest} is not signed.`);
  if (signing?.certificate) {
    expect(
      integrityFiles.certificate,
      (content) => thumbprintsOf(new X509Certificate(content))[0] === signing.certificate,
    );
    expect(integrityFiles.certificateSignature, (signature) => {
      const { publicKey } = new X509Certificate(integrityContents.get(integrityFiles.certificate) ?? '');
      return verify(digestFor(publicKey), text, publicKey, signature);
    });
  }

  for (const listed of files) {
    const member = byName.get(listed.path);
    byName.delete(listed.path);
    if (!member) differences.push(`${listed.path} is missing.`);
    else if (!(await matches(member, listed))) differences.push(`${listed.path} was changed.`);
  }
  for (const name of byName.keys()) differences.push(`${name} was added.`);
  const names = members.map(({ path }) => path);
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) differences.push(`${name} was added a second time.`);
    seen.add(name);
  }
  // The integrity files are sorted in among the others in a deterministic bundle, and come last otherwise.
  const listed = files.map(({ path }) => path);
  const all = [...listed, ...Object.values(integrityFiles)];
  const moved =
    [all.toSorted(), all].map((order) => outOfOrder(order, names)).sort((a, b) => a.length - b.length)[0] ??
    [];
  if (isOrdered)
    differences.push(
      ...new Set([...moved, ...outOfOrder(listed, names)].map((name) => `${name} is out of order.`)),
    );
  return { files: files.length, signer, differences };
}

/** Returns an empty buffer when the content is damaged or too long. */
async function readWhole(member: Member): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  return Buffer.concat(
    (await consume(member, maxIntegrityFileBytes, (chunk) => chunks.push(chunk))) ? chunks : [],
  );
}

async function matches(member: Member, { bytes, sha256: expected }: ListedFile): Promise<boolean> {
  const hash = createHash('sha256');
  return (await consume(member, bytes, (chunk) => hash.update(chunk))) && hash.digest('hex') === expected;
}

/** Streams a member to `take`. Returns false, and stops reading, when it is damaged or longer than `maxBytes`. */
async function consume(
  member: Member,
  maxBytes: number,
  take: (chunk: Uint8Array) => void,
): Promise<boolean> {
  let bytes = 0;
  try {
    await member.read((chunk) => {
      bytes += chunk.length;
      if (bytes > maxBytes) throw new RangeError('The content is longer than expected.');
      take(chunk);
    });
    return true;
  } catch (error) {
    if (hasCode(error, 'encrypted', 'EACCES', 'EIO')) throw error;
    return false;
  }
}

function attempt<Value>(task: () => Value): Value | undefined {
  try {
    return task();
  } catch {
    return undefined;
  }
}
