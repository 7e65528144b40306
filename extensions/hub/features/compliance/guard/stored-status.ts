import type { GuardHealth, Snapshot } from '#core/guard/snapshot.ts';
import type { EvidencePaths } from '../../../base/evidence-paths.ts';
import { readRecord } from '../../../base/fs/records.ts';

export function readSnapshot(evidence: EvidencePaths): Snapshot | undefined {
  const snapshot = readRecord<Snapshot>(evidence.snapshot);
  return Array.isArray(snapshot?.volumes) && Array.isArray(snapshot.issues) ? snapshot : undefined;
}

/** The status is degraded after a failure, or when a snapshot is overdue by a whole interval plus a minute. */
export function readHealth(evidence: EvidencePaths, intervalSeconds: number): GuardHealth {
  const {
    lastIssuedAtUtc = null,
    consecutiveFailures = 0,
    lastError = null,
  } = readRecord<Partial<GuardHealth>>(evidence.guardHealth) ?? {};
  const isFresh = Date.now() - Date.parse(lastIssuedAtUtc ?? '') < (intervalSeconds * 2 + 60) * 1000;
  return {
    status: isFresh && consecutiveFailures === 0 ? 'healthy' : 'degraded',
    lastIssuedAtUtc,
    consecutiveFailures,
    lastError,
  };
}
