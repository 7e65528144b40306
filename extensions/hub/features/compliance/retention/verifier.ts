import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { HubError, hasCode } from '#core/errors.ts';
import type { Volume } from '#core/guard/snapshot.ts';
import {
  type ProviderResult,
  type RetentionHealth,
  type SaveCounts,
  type Verification,
  zeroSaveCounts,
} from '#core/retention/records.ts';
import { plural } from '#core/text/measures.ts';
import { sha256 } from '../../../base/digest.ts';
import { signatureBeside } from '../../../base/evidence-paths.ts';
import { toHubError } from '../../../base/failure.ts';
import { readRecord, writeRecord } from '../../../base/fs/records.ts';
import type { CallContext } from '../../../base/handlers.ts';
import { packageVersion } from '../../../base/installation.ts';
import { errorFields } from '../../../base/logs/logger.ts';
import { appendRotating } from '../../../base/logs/rotating-file.ts';
import { knownHolds, plainHold } from '../../../store/archive/hold-ledger.ts';
import { isEnforced, policyHash, readPolicies, rulesText } from '../../../store/holds/rule-files.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import type { Guard } from '../guard/guard.ts';
import { readSnapshot } from '../guard/stored-status.ts';
import { writeSigned } from '../signing/secrets.ts';
import { runJob } from './jobs.ts';
import { type RemovalDependencies, resumeRemoval } from './removal.ts';
import type { ScanRequest, ScanResult } from './scan.ts';

export interface VerifierDependencies extends RemovalDependencies {
  settings: SettingsStore;
  guard: Guard;
  recordsChanged: (fault?: unknown) => void;
}

const keptRuns = 28;
const providerLog = { maxBytes: 256 * 1024, keptFiles: 2 };

/** Compares the saves with their records and the policies, after finishing any removal that was cut short. */
export async function runScan(
  dependencies: VerifierDependencies,
  given: ScanRequest,
  context: CallContext,
): Promise<ScanResult> {
  await resumeRemoval(dependencies);
  const { spaces } = dependencies;
  const offline = spaces.list().filter((space) => space.offline || !spaces.isReachable(space));
  const request = { ...given, offlineRoots: offline.map(({ root }) => root) };
  const scan = (): Promise<ScanResult> =>
    runJob('scan', request, { ...context, key: dependencies.archive.database.key() });
  return scan().catch(async (error: unknown) => {
    if (!hasCode(error, 'archive_damaged')) throw error;
    await dependencies.archive.repair();
    return scan();
  });
}

/** Verifies, and writes the result and the health record that go into a bundle. */
export async function runVerifier(
  dependencies: VerifierDependencies,
  context: CallContext,
): Promise<Verification> {
  const { evidence } = dependencies.paths;
  const log = dependencies.logger('retention-verifier');

  function write(path: string, record: object): void {
    if (dependencies.settings.values()['retention.signEvidence']) writeSigned(evidence, path, record);
    else {
      rmSync(signatureBeside(path), { force: true });
      writeRecord(path, record);
    }
  }

  const {
    recentRuns = [],
    lastSuccessUtc = null,
    consecutiveFailures = 0,
  } = readRecord<Partial<RetentionHealth>>(evidence.retentionHealth) ?? {};
  try {
    const verification = await verify(dependencies, context);
    const { verificationId, generatedUtc, warningCount, errorCount } = verification;
    const run = { verificationId, generatedUtc, warningCount, errorCount };
    const changedFiles = verification.changedFiles.map(({ path: _, ...change }) => change);
    write(evidence.verification, { ...verification, changedFiles });
    write(evidence.retentionHealth, {
      formatVersion: 1,
      status: errorCount > 0 ? 'error' : warningCount > 0 ? 'warning' : 'healthy',
      lastRunUtc: generatedUtc,
      lastSuccessUtc: generatedUtc,
      consecutiveFailures: 0,
      lastError: null,
      recentRuns: [...recentRuns, run].slice(-keptRuns),
    } satisfies RetentionHealth);
    for (const result of verification.providers)
      appendRotating(
        join(evidence.providerLogs, `${result.provider}.ndjson`),
        `${JSON.stringify({ time: generatedUtc, verificationId, ...result })}\n`,
        providerLog,
      );
    log[errorCount > 0 ? 'warn' : 'info']('verification.completed', {
      verificationId,
      warningCount,
      errorCount,
    });
    return verification;
  } catch (error) {
    if (context.signal.aborted) throw error;
    log.error('verification.failed', errorFields(error));
    const health: RetentionHealth = {
      formatVersion: 1,
      status: 'error',
      lastRunUtc: new Date().toISOString(),
      lastSuccessUtc,
      consecutiveFailures: consecutiveFailures + 1,
      lastError: toHubError(error).message,
      recentRuns,
    };
    // Write the record unsigned first, because signing may be what failed.
    writeRecord(evidence.retentionHealth, health);
    write(evidence.retentionHealth, health);
    throw error;
  } finally {
    dependencies.recordsChanged();
  }
}

async function verify(dependencies: VerifierDependencies, context: CallContext): Promise<Verification> {
  const { paths, guard } = dependencies;
  const settings = dependencies.settings.values();
  const policies = readPolicies(paths);
  const { holds, problem } = knownHolds(paths, dependencies.archive.database);
  if (problem) throw new HubError('invalid_setting', problem);
  await guard.refreshSnapshot();
  const { chain, tallies, heldHistoryEntries, changedFiles } = await runScan(
    dependencies,
    { policies, thorough: true },
    context,
  );
  const volumes = readSnapshot(paths.evidence)?.volumes ?? [];
  const bySpace = new Map(tallies);
  const listed = dependencies.spaces.list().map(({ id, name }) => {
    const tally = bySpace.get(name) ?? zeroSaveCounts();
    bySpace.delete(name);
    return resultOf(
      id,
      tally,
      volumes.find(({ spaceId }) => spaceId === id),
    );
  });
  const wanted = settings['retention.providers'];
  const results = [...listed, ...[...bySpace.values()].map((tally) => resultOf(null, tally))];
  const sum = (count: (result: ProviderResult) => number): number =>
    results.reduce((total, result) => total + count(result), 0);
  const totals = zeroSaveCounts();
  for (const key of Object.keys(totals) as (keyof SaveCounts)[]) totals[key] = sum((result) => result[key]);
  return {
    formatVersion: 1,
    verificationId: randomUUID(),
    generatedUtc: new Date().toISOString(),
    environmentName: settings['retention.environmentName'],
    buildId: settings['retention.buildId'] || packageVersion(),
    policySha256: policyHash(policies),
    legalHoldsSha256: sha256(rulesText('holds', holds.map(plainHold))),
    enforced: isEnforced(paths, policies),
    chain: { records: chain.records, head: chain.head, faults: chain.differences.length },
    heldHistoryEntries,
    providers: results.filter(({ provider }) => wanted.includes('default') || wanted.includes(provider)),
    totals,
    changedFiles,
    warningCount: sum(({ outsideRetention, status }) => outsideRetention || Number(status === 'warning')),
    errorCount:
      chain.differences.length + sum(({ filesChanged, filesMissing }) => filesChanged + filesMissing),
  };
}

function resultOf(spaceId: string | null, tally: SaveCounts, volume?: Volume): ProviderResult {
  const { outsideRetention, filesChanged, filesMissing, filesNotChecked, changesAccepted } = tally;
  const isUnreachable = volume?.reachable === false;
  const notes = [
    spaceId === null && 'These saves belong to no listed space.',
    isUnreachable && 'The folder could not be reached.',
    outsideRetention > 0 && `Past their time: ${plural(outsideRetention, 'save')}.`,
    filesChanged > 0 && `Changed: ${plural(filesChanged, 'file')}.`,
    filesMissing > 0 && `Missing or unreadable: ${plural(filesMissing, 'file')}.`,
    filesNotChecked > 0 && `Not checked: ${plural(filesNotChecked, 'file')}.`,
    changesAccepted > 0 && `Edited or deleted, and accepted since: ${plural(changesAccepted, 'file')}.`,
  ];
  const provider = volume?.sync.provider ?? 'unknown';
  return {
    provider: provider === 'none' ? 'local' : provider,
    spaceId,
    status:
      filesChanged + filesMissing > 0
        ? 'error'
        : outsideRetention + filesNotChecked + changesAccepted > 0 || isUnreachable
          ? 'warning'
          : 'healthy',
    ...tally,
    freePercent: volume?.freePercent ?? null,
    notes: notes.filter((note) => note !== false),
  };
}
