import type { SignatureCheck } from '../guard/snapshot.ts';
import { plural } from '../text/measures.ts';

/** The reasons for keeping a save whose retention period has ended. */
export const keepReasons = {
  held: 'under a legal hold',
  changed: 'changed since it was saved',
  missing: 'moved or deleted since it was saved',
  foreign: 'not written by SmrtHub here',
  folder: 'a copied folder',
  shared: 'its file belongs to another save too',
};

export interface DueSave {
  id: string;
  title: string;
  savedUtc: string;
  policyId: string;
  files: string[];
  bytes: number;
  kept?: keyof typeof keepReasons;
}

export interface Preview {
  /** Stands for the removable saves. A run that is given it removes those or nothing. */
  id: string;
  /** `removable` saves would go to the trash. `kept` ones are also due, but have a reason to stay. */
  removable: number;
  kept: number;
  bytes: number;
  /** At most the first 1,000 due saves, the removable ones first. */
  saves: DueSave[];
}

/** Each save is counted in exactly one of the first three fields. The others count files. */
export interface SaveCounts {
  insideRetention: number;
  outsideRetention: number;
  legalHoldMatches: number;
  filesChecked: number;
  filesChanged: number;
  filesMissing: number;
  /** Files in an offline space, only in the cloud, or without a recorded hash. */
  filesNotChecked: number;
  /** Files that match their record only because `reindex` accepted their edit or deletion. */
  changesAccepted: number;
}

/** A file that is not as it was saved. */
export interface ChangedFile {
  id: string;
  /** Unknown once a deletion has been accepted. */
  path?: string;
  change: 'edited' | 'missing' | 'unreadable';
  accepted: boolean;
}

export function zeroSaveCounts(): SaveCounts {
  return {
    insideRetention: 0,
    outsideRetention: 0,
    legalHoldMatches: 0,
    filesChecked: 0,
    filesChanged: 0,
    filesMissing: 0,
    filesNotChecked: 0,
    changesAccepted: 0,
  };
}

/** One space's storage, as the verifier found it. */
export interface ProviderResult extends SaveCounts {
  /** `local`, or the sync tool or network file system. */
  provider: string;
  /** Null for saves whose space is no longer listed. */
  spaceId: string | null;
  status: 'healthy' | 'warning' | 'error';
  freePercent: number | null;
  notes: string[];
}

export interface Verification {
  formatVersion: 1;
  verificationId: string;
  generatedUtc: string;
  environmentName: string;
  buildId: string;
  policySha256: string;
  legalHoldsSha256: string;
  enforced: boolean;
  /** `head` is the hash of the last record, which depends on every record before it. */
  chain: { records: number; head: string; faults: number };
  heldHistoryEntries: number;
  /** Only the spaces that `retention.providers` selects. */
  providers: ProviderResult[];
  /** Of all spaces. */
  totals: SaveCounts;
  /** The first 1,000. A path is its save's title, so the stored record leaves it out. */
  changedFiles: ChangedFile[];
  warningCount: number;
  errorCount: number;
}

export interface RetentionHealth {
  formatVersion: 1;
  status: 'healthy' | 'warning' | 'error';
  lastRunUtc: string;
  lastSuccessUtc: string | null;
  consecutiveFailures: number;
  lastError: string | null;
  recentRuns: Pick<Verification, 'verificationId' | 'generatedUtc' | 'warningCount' | 'errorCount'>[];
}

/** The record left when retention removes a save. It holds no title or file name. */
export interface Tombstone {
  formatVersion: 1;
  id: string;
  policyId: string;
  savedUtc: string;
  removedUtc: string;
  files: { bytes?: number; sha256?: string }[];
  /** Its `erase` record in the archive's chain. */
  position?: number;
  hash?: string;
}

/** The `retentionEvidence` of a manifest. */
export interface RetentionSummary
  extends Partial<
    Pick<
      Verification,
      | 'verificationId'
      | 'generatedUtc'
      | 'policySha256'
      | 'legalHoldsSha256'
      | 'warningCount'
      | 'errorCount'
      | 'providers'
      | 'totals'
      | 'changedFiles'
    >
  > {
  /** False if the verification is an earlier one, which says nothing of the files as they are now. */
  isCurrent: boolean;
  signatureIncluded: boolean;
  signatureVerified: boolean;
  signatureVerifiedAtUtc?: string;
  signatureIssuedAtUtc?: string;
  signatureError?: string;
  keyIds: string[];
  /** False when redaction changed the bundle's copy of the rules, whose hash then differs from the verified one. */
  copyIsVerbatim?: { policies?: boolean; holds?: boolean };
}

export function summariseRetention(
  verification: Partial<Verification> = {},
  { signed, check, isCurrent }: { signed: boolean; check?: SignatureCheck; isCurrent: boolean },
  isVerbatim: (file: string) => boolean | undefined = () => true,
): RetentionSummary {
  const {
    verificationId,
    generatedUtc,
    policySha256,
    legalHoldsSha256,
    warningCount,
    errorCount,
    providers,
    totals,
    changedFiles,
  } = verification;
  return {
    ...{ verificationId, generatedUtc, policySha256, legalHoldsSha256, warningCount, errorCount },
    copyIsVerbatim: { policies: isVerbatim('retention-policy.json'), holds: isVerbatim('legal-holds.json') },
    isCurrent,
    signatureIncluded: signed,
    signatureVerified: check?.verified ?? false,
    signatureVerifiedAtUtc: check?.verifiedAtUtc,
    signatureIssuedAtUtc: check?.issuedAtUtc,
    signatureError: check?.error,
    keyIds: check?.keyIds ?? [],
    providers,
    totals,
    changedFiles,
  };
}

/** What a check that found no difference does not vouch for, as sentences to add to its result. */
export function describeGaps({ notChecked, accepted }: { notChecked: number; accepted: number }): string {
  return [
    notChecked > 0 ? ` ${plural(notChecked, 'file')} could not be checked.` : '',
    accepted > 0 ? ` ${plural(accepted, 'file')} changed after saving, which reindex accepted.` : '',
  ].join('');
}
