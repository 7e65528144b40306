import { realpath, statfs } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { addReading, forecastOf, type Reading } from '#core/guard/forecast.ts';
import {
  type Access,
  type Issue,
  issuesOf,
  type Permissions,
  type Snapshot,
  type Volume,
} from '#core/guard/snapshot.ts';
import { unknownVolume } from '#core/guard/volumes.ts';
import type { Space } from '#core/protocol/state.ts';
import type { Hold } from '#core/retention/rules.ts';
import { sha256 } from '../../../base/digest.ts';
import { toHubError } from '../../../base/failure.ts';
import { readRecord, writeRecord } from '../../../base/fs/records.ts';
import type { LoggerFactory } from '../../../base/logs/logger.ts';
import { errorFields } from '../../../base/logs/logger.ts';
import type { Paths } from '../../../base/paths.ts';
import type { Archive } from '../../../store/archive/archive.ts';
import { readKnownHolds } from '../../../store/archive/hold-ledger.ts';
import { readHolds, readPolicies } from '../../../store/holds/rule-files.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import type { Catalogue } from '../../../store/spaces/catalogue.ts';
import { ensureSecretSet, writeSigned } from '../signing/secrets.ts';
import { readHealth, readSnapshot } from './stored-status.ts';
import { probeSync } from './sync-probe.ts';
import { probeAccess, probeVolume } from './volume-probe.ts';

export interface SnapshotDependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  logger: LoggerFactory;
  /** `fault` is what kept a snapshot from being written. */
  recordsChanged: (fault?: unknown) => void;
}

/** Past free-space readings and expected permissions, keyed by a space's id or the name of one of SmrtHub's folders. */
interface GuardHistory {
  readings: Record<string, Reading[]>;
  expected: Record<string, string>;
}

// Calls to a disconnected network disk hang instead of failing, so they need a time limit.
const answerWithinMs = 10_000;

/** Takes and signs a snapshot. With `accept`, the current permissions become the expected ones. */
export async function takeSnapshot(dependencies: SnapshotDependencies, accept = false): Promise<void> {
  const { evidence } = dependencies.paths;
  let fault: unknown;
  const log = dependencies.logger('storage-guard-service');
  try {
    ensureSecretSet(evidence);
    const snapshot = await collectSnapshot(dependencies, accept);
    const { issuedAtUtc, keyId } = writeSigned(evidence, evidence.snapshot, snapshot);
    writeRecord(evidence.guardHealth, {
      lastIssuedAtUtc: issuedAtUtc,
      consecutiveFailures: 0,
      lastError: null,
    });
    const issues = snapshot.issues.map(({ code }) => code).join(',') || undefined;
    log[issues ? 'warn' : 'info']('snapshot.issued', { volumes: snapshot.volumes.length, keyId, issues });
  } catch (error) {
    fault = error;
    log.error('snapshot.failed', errorFields(error));
    const { lastIssuedAtUtc, consecutiveFailures } = readHealth(evidence, 0);
    writeRecord(evidence.guardHealth, {
      lastIssuedAtUtc,
      consecutiveFailures: consecutiveFailures + 1,
      lastError: toHubError(error).message,
    });
    throw error;
  } finally {
    dependencies.recordsChanged(fault);
  }
}

function retentionConfig({
  paths,
  archive,
}: SnapshotDependencies): Pick<Snapshot, 'retention' | 'retentionConfigHash'> {
  const orNull = <Rules>(read: (paths: Paths) => Rules): Rules | null => {
    try {
      return read(paths);
    } catch {
      // The retention health check reports an unreadable rule file, so the snapshot goes ahead without it.
      return null;
    }
  };
  const trustedHolds = (): Hold[] | null =>
    readKnownHolds(paths, archive.database.key()).problem ? null : readHolds(paths);
  const retention = { policies: orNull(readPolicies), holds: orNull(trustedHolds) };
  return { retention, retentionConfigHash: sha256(JSON.stringify(retention)) };
}

async function collectSnapshot(dependencies: SnapshotDependencies, accept: boolean): Promise<Snapshot> {
  const { paths, spaces, settings } = dependencies;
  const { evidence } = paths;
  const { readings = {}, expected = {} } = readRecord<Partial<GuardHistory>>(evidence.guardMemory) ?? {};
  const history = { readings, expected };
  const compare = (key: string, access: Access | undefined): Permissions => {
    if (!access) return { state: 'unknown' };
    if (accept || !expected[key]) expected[key] = access.rights;
    return {
      state: expected[key] === access.rights ? 'unchanged' : 'drifted',
      ...access,
      expected: expected[key],
    };
  };

  const volumes: Volume[] = [];
  for (const space of spaces.list())
    volumes.push(await inspectSpace(space, () => spaces.isReachable(space), history, compare));
  const ownFolders: Snapshot['ownFolders'] = [];
  for (const [folder, path] of Object.entries({ archive: paths.archive, settings: evidence.config }))
    ownFolders.push({ folder, ...compare(folder, await probeAccess(path).catch(() => undefined)) });
  writeRecord(evidence.guardMemory, { formatVersion: 1, ...history });

  const { 'guard.lowSpaceBytes': bytes, 'guard.lowSpacePercent': percent } = settings.values();
  const ownIssues = ownFolders
    .filter(({ state }) => state === 'drifted')
    .map(
      ({ folder }): Issue => ({
        code: 'permission-drift',
        message: `The permissions of SmrtHub's ${folder} folder have changed.`,
      }),
    );
  const issues = [...volumes.flatMap((volume) => issuesOf(volume, { bytes, percent })), ...ownIssues];
  return {
    formatVersion: 1,
    generatedUtc: new Date().toISOString(),
    volumes,
    ownFolders,
    aclDriftCount: issues.filter(({ code }) => code === 'permission-drift').length,
    issues,
    ...retentionConfig(dependencies),
  };
}

async function inspectSpace(
  { id, root }: Space,
  isMounted: () => boolean,
  history: GuardHistory,
  compare: (key: string, access: Access | undefined) => Permissions,
): Promise<Volume> {
  const found = await Promise.race([
    Promise.all([realpath(root), statfs(root)]).then(
      (answers) => (isMounted() ? answers : undefined),
      () => undefined,
    ),
    sleep(answerWithinMs, undefined, { ref: false }),
  ]);
  const unknown: Volume = {
    spaceId: id,
    reachable: found !== undefined,
    ...unknownVolume,
    totalBytes: null,
    freeBytes: null,
    freePercent: null,
    forecast: { trend: 'unknown' },
    sync: { provider: 'unknown', running: null },
    permissions: { state: 'unknown' },
  };
  if (!found) return unknown;
  const [folder, { bsize, blocks, bavail }] = found;
  const facts = await probeVolume(folder).catch(() => unknownVolume);
  const volume = {
    ...unknown,
    ...facts,
    sync: await probeSync(folder, facts.fileSystem),
    permissions: compare(id, await probeAccess(folder).catch(() => undefined)),
  };
  // Some FUSE file systems report no size.
  if (blocks === 0) return volume;
  const readings = addReading(history.readings[id] ?? [], [Date.now(), bavail * bsize]);
  history.readings[id] = readings;
  return {
    ...volume,
    totalBytes: blocks * bsize,
    freeBytes: bavail * bsize,
    freePercent: Math.round((bavail / blocks) * 1000) / 10,
    forecast: forecastOf(readings),
  };
}

/** Whether the last snapshot is recent and covers the current spaces and rules. Its signature is not checked. */
export function hasCurrentSnapshot(dependencies: SnapshotDependencies): boolean {
  const { paths, settings, spaces } = dependencies;
  const last = readSnapshot(paths.evidence);
  return (
    last !== undefined &&
    Date.now() - Date.parse(last.generatedUtc) < settings.values()['guard.intervalSeconds'] * 1000 &&
    last.retentionConfigHash === retentionConfig(dependencies).retentionConfigHash &&
    String(last.volumes.map(({ spaceId }) => spaceId)) === String(spaces.list().map(({ id }) => id))
  );
}
