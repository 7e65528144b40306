import { createHash, createHmac, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { HubError } from '#core/errors.ts';
import type { Signature, SignatureCheck } from '#core/guard/snapshot.ts';
import { type EvidencePaths, signatureBeside } from '../../../base/evidence-paths.ts';
import { replaceFile } from '../../../base/fs/durable.ts';
import { readJsonFile } from '../../../base/fs/json-file.ts';
import { jsonText, readIfPresent, readRecord, writeRecord } from '../../../base/fs/records.ts';
import { isSameToken } from '../../../base/request-auth.ts';

const secretSchema = z.object({
  keyId: z.string().min(1),
  secret: z.base64().min(43),
  createdUtc: z.string().optional(),
  /** The next rotation makes it the primary. */
  upcoming: z.boolean().optional(),
});
const setSchema = z.object({ primary: secretSchema, trusted: z.array(secretSchema).default([]) });

type Secret = z.infer<typeof secretSchema>;
export type SecretSet = z.infer<typeof setSchema>;

/** Returns the signing secrets, and creates the first one when there is none. */
export function ensureSecretSet(evidence: EvidencePaths): SecretSet {
  return readSecretSet(evidence) ?? store(evidence, { primary: newSecret(), trusted: [] });
}

/** Lists every secret, with the primary first. */
export function allSecrets(evidence: EvidencePaths): Secret[] {
  const set = readSecretSet(evidence);
  return set ? [set.primary, ...set.trusted] : [];
}

export function rotate(evidence: EvidencePaths, stage: boolean): void {
  const { primary, trusted } = ensureSecretSet(evidence);
  const { upcoming: _, ...next } = trusted.find(({ upcoming }) => upcoming) ?? newSecret();
  const others = trusted.filter(({ keyId }) => keyId !== next.keyId);
  store(
    evidence,
    stage
      ? { primary, trusted: [{ ...next, upcoming: true }, ...others] }
      : { primary: next, trusted: [primary, ...others] },
  );
}

export function retire(evidence: EvidencePaths, keyId: string): void {
  const { primary, trusted } = ensureSecretSet(evidence);
  if (keyId === primary.keyId)
    throw new HubError('invalid_input', 'That is the primary secret. Run "smrthub guard rotate" first.');
  if (!trusted.some((secret) => secret.keyId === keyId))
    throw new HubError('not_found', 'No trusted secret has that id. Run "smrthub guard keys" to see them.');
  store(evidence, { primary, trusted: trusted.filter((secret) => secret.keyId !== keyId) });
}

/** Writes a record, and its signature beside it. */
export function writeSigned(evidence: EvidencePaths, path: string, record: object): Signature {
  const { primary } = ensureSecretSet(evidence);
  const text = jsonText(record);
  const signature: Signature = {
    formatVersion: 1,
    algorithm: 'HMAC-SHA512',
    keyId: primary.keyId,
    issuedAtUtc: new Date().toISOString(),
    sha512: createHash('sha512').update(text).digest('hex'),
    hmac: hmacOf(primary, text),
  };
  replaceFile(path, text);
  writeRecord(signatureBeside(path), signature);
  return signature;
}

/** Tries every secret, so that a record stays valid through a rotation. Undefined when there is no record. */
export function checkSigned(evidence: EvidencePaths, path: string): SignatureCheck | undefined {
  const content = readIfPresent(path);
  if (!content) return undefined;
  const signature = readRecord<Partial<Signature>>(signatureBeside(path));
  const check = {
    verified: false,
    verifiedAtUtc: new Date().toISOString(),
    issuedAtUtc: signature?.issuedAtUtc,
    keyIds: [],
  };
  if (!signature) return { ...check, error: 'Its signature is missing or unreadable.' };
  let secrets: Secret[];
  try {
    secrets = allSecrets(evidence);
  } catch (error) {
    return { ...check, error: (error as Error).message };
  }
  const tried = { ...check, keyIds: secrets.map(({ keyId }) => keyId) };
  if (createHash('sha512').update(content).digest('hex') !== signature.sha512)
    return { ...tried, error: 'It was changed after it was signed.' };
  const signer = secrets.find((secret) => isSameToken(String(signature.hmac), hmacOf(secret, content)));
  return signer
    ? { ...tried, verified: true, keyId: signer.keyId }
    : { ...tried, error: 'No trusted secret made its signature.' };
}

function readSecretSet({ secrets }: EvidencePaths): SecretSet | undefined {
  const unusable = (): HubError =>
    new HubError(
      'invalid_setting',
      'storage-guard-secret.json is not valid. Restore it, or move it away to have a new secret made; older signatures then no longer verify.',
    );
  let content: unknown;
  try {
    content = readJsonFile(secrets);
  } catch (error) {
    throw (error as HubError).code === 'newer_format' ? error : unusable();
  }
  if (!content) return undefined;
  const parsed = setSchema.safeParse(content);
  if (!parsed.success) throw unusable();
  return parsed.data;
}

/** Saves the secrets without a `.bak` copy, because that copy would keep a retired secret on disk. */
function store({ secrets }: EvidencePaths, set: SecretSet): SecretSet {
  writeRecord(secrets, { formatVersion: 1, ...set });
  return set;
}

function newSecret(): Secret {
  return {
    keyId: randomBytes(6).toString('hex'),
    secret: randomBytes(64).toString('base64'),
    createdUtc: new Date().toISOString(),
  };
}

function hmacOf({ secret }: Secret, content: string | Buffer): string {
  return createHmac('sha512', Buffer.from(secret, 'base64')).update(content).digest('hex');
}
