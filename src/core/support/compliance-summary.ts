import type { Snapshot } from '../guard/snapshot.ts';
import type { Manifest } from './manifest.ts';

interface SummaryInput {
  /** The ZIP's name, size and hash. */
  bundle: string;
  bytes: number;
  sha256: string;
  manifest: Manifest;
  manifestSha256: string;
  snapshot?: Snapshot;
}

export function summaryPathOf(bundle: string): string {
  return `${bundle.replace(/\.zip$/i, '')}.compliance.json`;
}

/**
 * Builds the `.compliance.json` summary. It needs no signature, because a verifier can derive it again from
 * the bundle.
 */
export function complianceSummary({
  bundle,
  bytes,
  sha256,
  manifest,
  manifestSha256,
  snapshot,
}: SummaryInput): object {
  return {
    formatVersion: 1,
    generatedUtc: manifest.generatedUtc,
    bundle,
    bundleBytes: bytes,
    bundleSha256: sha256,
    manifestSha256,
    signing: manifest.signing,
    logWindow: { startUtc: manifest.filter?.startUtc, endUtc: manifest.filter?.endUtc },
    severities: manifest.filter?.severities,
    modules: manifest.filter?.modules,
    retention: manifest.retentionEvidence ?? null,
    storageGuard: snapshot
      ? {
          generatedUtc: snapshot.generatedUtc,
          volumes: snapshot.volumes,
          ownFolders: snapshot.ownFolders,
          issues: snapshot.issues,
        }
      : null,
    aclDriftCount: snapshot?.aclDriftCount ?? null,
    retentionConfigHash: snapshot?.retentionConfigHash ?? null,
    errors: manifest.errors,
    artifacts: manifest.files,
  };
}
