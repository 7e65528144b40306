import { z } from 'zod';
import type { GuardHealth, SignatureCheck, Snapshot } from '../../guard/snapshot.ts';
import type { Counts } from '../../redaction/redactor.ts';
import type { Preview, RetentionHealth, Verification } from '../../retention/records.ts';
import { type Hold, holdShape, type Policy, policyShape } from '../../retention/rules.ts';
import { bundleShape, dateOrTime, filterShape, numeric, prefix } from '../../support/options.ts';
import { flag, id, method, path } from './method.ts';

export interface ExportResult {
  path: string;
  /** Every file that was written. */
  files: string[];
}

export interface BundleResult extends ExportResult {
  sha256: string;
  totalFiles: number;
  bytes: number;
  redactions: Counts;
  /** What could not be collected. */
  errors: string[];
}

export interface GuardStatus {
  health: GuardHealth;
  snapshot: Snapshot | null;
  signature: SignatureCheck | null;
}

/** Key ids and the public key. No secret is included. */
export interface SigningKeys {
  primary: string;
  trusted: string[];
  publicKey: string;
  fingerprint: string;
}

export interface RetentionStatus {
  policies: Policy[];
  /** `placedElsewhere` marks a hold that came with a space's records, from another installation. */
  holds: (Hold & { placedElsewhere?: true })[];
  /** Why the holds file cannot be trusted. Everything then counts as held. */
  problem?: string;
  /** Why everything in one of the spaces counts as held for now. */
  waiting?: string;
  enforced: boolean;
  health: RetentionHealth | null;
}

export interface Removal {
  removed: string[];
  /** Expired entries that were kept because they are held, were changed, or were not written by SmrtHub. */
  kept: number;
  failures: { id: string; message: string }[];
  /** Why the saves in one of the spaces had to wait. */
  problem?: string;
}

export interface VerifyReport {
  records: number;
  files: number;
  /** Files that are offline, only in the cloud, or without a recorded hash. */
  notChecked: number;
  /** Files whose edit or deletion `reindex` has accepted. */
  accepted: number;
  differences: string[];
}

/** Notifies the user and opens the output. Actions set it, because their caller sees no result. */
const announce = flag.default(false);
const out = path.optional();

export const evidenceMethods = {
  'support.bundle': method('Writes a redacted, signed ZIP of logs, diagnostics, system facts and settings.', {
    ...bundleShape,
    announce,
  }).returns<BundleResult>(),
  'support.compliance': method('Writes a bundle of evidence, with its .sha256 and .compliance.json.', {
    out,
    prefix: prefix.default('smrthub-compliance'),
    hours: numeric(z.number().positive().max(876_000)).default(168),
    announce,
  }).returns<BundleResult & { summaryPath: string; hashPath: string }>(),
  'support.logs': method('Writes the logs of all components as one page with filters.', {
    out,
    ...filterShape,
    announce,
  }).returns<ExportResult & { lines: number }>(),
  'support.provenance': method('Writes a signed account of where a save came from.', {
    id,
    out,
    announce,
  }).returns<ExportResult>(),
  'support.verify': method(
    "Checks the archive's chain and the saved files. `strict` also names files that no save lists.",
    {
      strict: flag.default(false),
      announce,
    },
  ).returns<VerifyReport>(),

  'guard.snapshot': method("Probes each space's volume now, and signs the result.", {
    announce,
  }).returns<GuardStatus>(),
  'guard.status': method('The latest snapshot, and whether its signature holds.', {}).returns<GuardStatus>(),
  'guard.accept': method('Takes the present permissions as the expected ones.', {}).returns<GuardStatus>(),
  'guard.keys': method('The ids of the signing secrets, and the public key.', {}).returns<SigningKeys>(),
  'guard.rotate': method(
    'Signs with a new secret, and still trusts the old. `stage` only trusts the next one.',
    { stage: flag.default(false) },
  ).returns<SigningKeys>(),
  'guard.retire': method('Stops trusting a secret.', { keyId: id }).returns<SigningKeys>(),

  'retention.status': method(
    'Policies, holds, enforcement and the health of the verifier.',
    {},
  ).returns<RetentionStatus>(),
  'retention.addPolicy': method(
    'Keeps the saves that match for some days. It turns enforcement off.',
    policyShape,
  ).returns<Policy>(),
  'retention.removePolicy': method('Removes a policy. It turns enforcement off.', { id }).returns<Policy>(),
  'retention.placeHold': method(
    'Keeps the entries that match from every policy, from expiry and from being forgotten.',
    {
      ...holdShape,
      from: dateOrTime('start').optional(),
      until: dateOrTime('end').optional(),
    },
  ).returns<Hold & { matches: number; warning?: string }>(),
  'retention.releaseHold': method('Ends a hold. Its record stays.', { id }).returns<Hold>(),
  'retention.restoreHolds': method('Writes the holds file again from the ledger.', {}).returns<Hold[]>(),
  'retention.preview': method('What enforcement would remove now.', {}).returns<Preview>(),
  'retention.enforce': method('Turns enforcement on, after a preview of the same policies, or off.', {
    on: z.boolean(),
  }).returns<RetentionStatus>(),
  'retention.run': method(
    'Moves what is past its time to the trash. Enforcement must be on. With the id of a `preview`, it refuses if other saves are due than that listed.',
    { preview: id.optional() },
  ).returns<Removal>(),
  'retention.verify': method(
    'Checks the saved files against the rules, and writes the signed records.',
    {},
  ).returns<Verification & ExportResult>(),
  'retention.export': method(
    'Writes policies, holds, verification, health and tombstones to a signed folder.',
    {
      out,
      operator: z.string().trim().min(1).max(200).optional(),
      announce,
    },
  ).returns<ExportResult>(),
};
