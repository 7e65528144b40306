import { existsSync, readFileSync, rmSync } from 'node:fs';
import { z } from 'zod';
import { hasCode } from '#core/errors.ts';
import { keyIdIn } from '../../base/encryption/database-key.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import { readJsonFile } from '../../base/fs/json-file.ts';
import type { Paths } from '../../base/paths.ts';
import { automaticBackupPath } from '../../store/archive/backup/backup-file.ts';
import { databasePath } from '../../store/archive/database-file.ts';

/** How to come by a key. It is no secret. */
export interface KeyRecord {
  keyId: string;
  /** Without this or `passphrase`, only the recovery key is known to work. */
  keyring?: boolean;
  passphrase?: WrappedKey;
}

/** A key that is wrapped by scrypt's result for a passphrase. */
export interface WrappedKey {
  scrypt: { N: number; r: number; p: number };
  salt: string;
  wrapped: string;
}

export interface KeyFile extends KeyRecord {
  state: 'encrypting' | 'on' | 'decrypting';
  hasUnseenRecoveryKey?: boolean;
}

export function parseKeyFile(content: unknown): KeyFile | undefined {
  const [hex, cost] = [z.string().regex(/^[\da-f]+$/), z.int().min(1)];
  return z
    .object({
      state: z.enum(['encrypting', 'on', 'decrypting']).default('on'),
      keyId: hex.length(16),
      keyring: z.boolean().optional(),
      passphrase: z
        .object({ scrypt: z.object({ N: cost, r: cost, p: cost.max(16) }), salt: hex, wrapped: hex })
        .optional(),
      hasUnseenRecoveryKey: z.boolean().optional(),
    })
    .safeParse(content).data;
}

/** The `.bak` is a twin and not the earlier version, which the earlier passphrase would open. */
const copiesOf = ({ keyFile }: Paths): string[] => [keyFile, `${keyFile}.bak`];

/**
 * Returns undefined while encryption is off. If the file is lost, an encrypted database still names its key, so that
 * the keyring or the recovery key can open it. Call this before the archive is opened.
 */
export function readKeyFile(paths: Paths): KeyFile | undefined {
  for (const path of copiesOf(paths)) {
    try {
      const content = readJsonFile(path);
      const found = content && parseKeyFile(content);
      if (found) return found;
    } catch (error) {
      if (hasCode(error, 'newer_format')) throw error;
    }
  }
  const inArchive = keyIdIn(databasePath(paths.archive));
  const keyId = inArchive === undefined ? keyIdIn(automaticBackupPath(paths.archive)) : inArchive;
  // A switch may have been under way, and running it again does no harm.
  return keyId ? { state: 'encrypting', keyId } : undefined;
}

/** Writes the copies that are missing or differ. */
export function writeKeyFile(paths: Paths, content: KeyFile): void {
  const text = `${JSON.stringify({ formatVersion: 1, ...parseKeyFile(content) }, null, 2)}\n`;
  for (const path of copiesOf(paths))
    if (!existsSync(path) || readFileSync(path, 'utf8') !== text) replaceFile(path, text);
}

export function removeKeyFile(paths: Paths): void {
  for (const path of copiesOf(paths).reverse()) rmSync(path, { force: true });
}
