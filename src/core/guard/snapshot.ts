import type { Hold, Policy } from '../retention/rules.ts';
import { formatBytes, plural } from '../text/measures.ts';
import type { Forecast } from './forecast.ts';

export interface Encryption {
  state: 'on' | 'off' | 'unknown';
  /** Such as LUKS, BitLocker or FileVault. */
  method?: string;
}

export interface Sync {
  /** The sync tool's name, or `none` when no known tool syncs the folder. */
  provider: string;
  /** Whether its client runs. Null where there is none to look for, or the system does not say. */
  running: boolean | null;
}

export interface Access {
  /** The mode and owner, or a digest of the access list. */
  rights: string;
  othersCanRead: boolean;
  othersCanWrite: boolean;
}

export interface Permissions extends Partial<Access> {
  state: 'unchanged' | 'drifted' | 'unknown';
  /** The rights when they were first seen, or last accepted. */
  expected?: string;
}

/** The state of the disk that holds a space. Only the space's id is recorded, since its name and path are private. */
export interface Volume {
  spaceId: string;
  reachable: boolean;
  fileSystem: string;
  totalBytes: number | null;
  freeBytes: number | null;
  freePercent: number | null;
  forecast: Forecast;
  encryption: Encryption;
  sync: Sync;
  permissions: Permissions;
}

export interface Issue {
  code: 'low-space' | 'filling' | 'unreachable' | 'permission-drift' | 'sync-stopped';
  /** Absent for SmrtHub's own folders. */
  spaceId?: string;
  message: string;
}

export interface Snapshot {
  formatVersion: 1;
  generatedUtc: string;
  volumes: Volume[];
  ownFolders: ({ folder: string } & Permissions)[];
  aclDriftCount: number;
  issues: Issue[];
  /** Null for a file that cannot be read. */
  retention: { policies: Policy[] | null; holds: Hold[] | null };
  retentionConfigHash: string;
}

export interface Signature {
  formatVersion: 1;
  algorithm: 'HMAC-SHA512';
  keyId: string;
  issuedAtUtc: string;
  sha512: string;
  hmac: string;
}

export interface SignatureCheck {
  verified: boolean;
  verifiedAtUtc: string;
  issuedAtUtc?: string;
  keyId?: string;
  /** The ids of all the secrets that were tried. */
  keyIds: string[];
  error?: string;
}

export interface GuardHealth {
  status: 'healthy' | 'degraded';
  lastIssuedAtUtc: string | null;
  consecutiveFailures: number;
  lastError: string | null;
}

const soonDays = 7;

export function issuesOf(volume: Volume, low: { bytes: number; percent: number }): Issue[] {
  const { spaceId, freeBytes, freePercent, forecast, permissions, sync } = volume;
  const issues: Issue[] = [];
  const add = (code: Issue['code'], message: string): unknown => issues.push({ code, spaceId, message });
  if (!volume.reachable) add('unreachable', 'Its folder is missing or does not answer.');
  if (freeBytes !== null && (freeBytes < low.bytes || (freePercent ?? 100) < low.percent))
    add('low-space', `Its disk is low on space, with ${formatBytes(freeBytes)} free (${freePercent}%).`);
  else if (forecast.daysUntilFull !== undefined && forecast.daysUntilFull <= soonDays)
    add('filling', `At the present rate its disk is full in ${plural(forecast.daysUntilFull, 'day')}.`);
  if (permissions.state === 'drifted') add('permission-drift', 'The permissions of its folder have changed.');
  if (sync.running === false)
    add('sync-stopped', `Its folder is synced by ${sync.provider}, which is not running.`);
  return issues;
}

/** A volume's facts in plain words, for the terminal, the window and the reports. */
export function describeVolume(volume: Volume): [label: string, words: string][] {
  const { freeBytes, totalBytes, forecast, encryption, sync, permissions } = volume;
  const forecasts = {
    unknown: 'Unknown until there is an hour of readings',
    steady: 'Not filling up',
    filling: `Full in about ${plural(forecast.daysUntilFull ?? 0, 'day')}`,
  };
  const encryptions = { on: `On (${encryption.method})`, off: 'Off', unknown: 'Unknown' };
  const syncs: Record<string, string> = { none: 'None found', unknown: 'Unknown' };
  const states = { unchanged: 'Unchanged', drifted: 'Changed', unknown: 'Unknown' };
  return [
    [
      'Free space',
      freeBytes === null
        ? 'Unknown'
        : `${formatBytes(freeBytes)} of ${formatBytes(totalBytes ?? 0)} (${volume.freePercent}%)`,
    ],
    ['Forecast', forecasts[forecast.trend]],
    ['Encryption', encryptions[encryption.state]],
    ['Sync', syncs[sync.provider] ?? `${sync.provider}${sync.running === false ? ', not running' : ''}`],
    ['Permissions', `${states[permissions.state]}${permissions.othersCanWrite ? '; anyone can write' : ''}`],
  ];
}
