import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { HubError } from '#core/errors.ts';
import { type Hold, holdSchema, type Policy, policySchema } from '#core/retention/rules.ts';
import { sha256 } from '../../base/digest.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import { readJsonFile, writeJsonFile } from '../../base/fs/json-file.ts';
import { jsonText, readRecord, writeRecord } from '../../base/fs/records.ts';
import type { Paths } from '../../base/paths.ts';

export function readPolicies(paths: Paths): Policy[] {
  return readRules(paths.evidence.policies, 'policies', policySchema);
}

/** Returns all holds, including released ones. */
export function readHolds(paths: Paths): Hold[] {
  const path = paths.evidence.holds;
  if (existsSync(`${path}.bak`) && !existsSync(path))
    throw new HubError(
      'invalid_setting',
      `${basename(path)} is missing, so everything counts as held. Copy ${basename(path)}.bak, in Config/retention, to that name.`,
    );
  return readRules(path, 'holds', holdSchema);
}

/**
 * The `.bak` file gets the new content too. It shows that holds exist, and restoring it must never lift one.
 */
export function writeHolds(paths: Paths, holds: Hold[]): void {
  const path = paths.evidence.holds;
  for (const file of [path, `${path}.bak`]) replaceFile(file, rulesText('holds', holds));
}

export function writePolicies(paths: Paths, policies: Policy[]): void {
  writeEnforcement(paths, { enforced: undefined, previewed: undefined });
  writeJsonFile(paths.evidence.policies, { policies });
}

function readRules<Rule>(path: string, key: string, schema: z.ZodType<Rule>): Rule[] {
  const content = readJsonFile(path);
  if (!content) return [];
  const parsed = z.array(schema).safeParse(content[key]);
  if (parsed.success) return parsed.data;
  const { path: within = [], message = '' } = parsed.error.issues[0] ?? {};
  throw new HubError(
    'invalid_setting',
    `${[key, ...within].join('.')} in ${basename(path)} is not valid (${message}). Correct it, or restore its .bak copy.`,
  );
}

/**
 * The canonical text of the rules, for evidence. It does not depend on how their file is formatted, or
 * whether it exists.
 */
export function rulesText(key: 'policies' | 'holds', rules: Policy[] | Hold[]): string {
  return jsonText({ formatVersion: 1, [key]: rules });
}

export function policyHash(policies: Policy[]): string {
  return sha256(rulesText('policies', policies));
}

/**
 * Both fields hold a hash of the policies, so that any change to them, even by hand, withdraws the user's
 * consent.
 */
export interface Enforcement {
  previewed?: string;
  enforced?: string;
}

// Raised when the same policies come to match other saves, since the user's consent was to the old ones.
const matchingVersion = 2;

function storedEnforcement(paths: Paths): Enforcement & { matchingVersion?: number } {
  return readRecord(paths.evidence.enforcement) ?? {};
}

/** True if enforcement was turned on by a version whose policies matched sites and types differently. */
export function needsNewPreview(paths: Paths): boolean {
  const stored = storedEnforcement(paths);
  return (
    stored.enforced !== undefined &&
    stored.matchingVersion !== matchingVersion &&
    readPolicies(paths).some(({ type, source = '' }) => type || /[^ -~]|\.$/.test(source))
  );
}

export function readEnforcement(paths: Paths): Enforcement {
  return needsNewPreview(paths) ? {} : storedEnforcement(paths);
}

export function writeEnforcement(paths: Paths, change: Enforcement): void {
  const enforcement = { ...readEnforcement(paths), ...change };
  writeRecord(paths.evidence.enforcement, { formatVersion: 1, ...enforcement, matchingVersion });
}

export function isEnforced(paths: Paths, policies: Policy[] = readPolicies(paths)): boolean {
  return readEnforcement(paths).enforced === policyHash(policies);
}
