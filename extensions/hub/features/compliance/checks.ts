import type { GuardHealth, Snapshot } from '#core/guard/snapshot.ts';
import type { Check } from '#core/protocol/state.ts';
import type { RetentionHealth } from '#core/retention/records.ts';
import { plural } from '#core/text/measures.ts';
import { dayMs } from '#core/text/time.ts';
import { toHubError } from '../../base/failure.ts';
import { readRecord } from '../../base/fs/records.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { knownHolds } from '../../store/archive/hold-ledger.ts';
import { isEnforced, needsNewPreview, readPolicies } from '../../store/holds/rule-files.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import { readHealth, readSnapshot } from './guard/stored-status.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
}

export interface Checks {
  list(): Check[];
  /** Drops the cached records. `fault` is why a snapshot failed, passed here because a full disk cannot record it. */
  invalidate(fault?: unknown): void;
  isEnforced(): boolean;
}

interface Records {
  snapshot?: Snapshot;
  guard: GuardHealth;
  retention?: RetentionHealth;
}

export function createChecks({ paths, spaces, settings, archive }: Dependencies): Checks {
  const { evidence } = paths;
  let cached: Records | undefined;
  let isDiskFull = false;
  const records = (): Records => {
    cached ??= {
      snapshot: readSnapshot(evidence),
      guard: readHealth(evidence, 0),
      retention: readRecord(evidence.retentionHealth),
    };
    return cached;
  };

  function storage(): Omit<Check, 'name'> {
    if (!settings.values()['guard.enabled']) return { status: 'ok', detail: 'Storage Guard is off.' };
    if (isDiskFull)
      return {
        status: 'failed',
        detail: "The disk that holds SmrtHub's own data is full.",
        fix: 'Free some space.',
      };
    const { snapshot, guard } = records();
    if (guard.lastError)
      return { status: 'warning', detail: `Storage Guard could not take a snapshot. ${guard.lastError}` };
    if (!snapshot) return { status: 'ok', detail: 'Storage Guard has not taken a snapshot yet.' };
    if (Date.now() - Date.parse(snapshot.generatedUtc) > dayMs)
      return {
        status: 'ok',
        detail: 'The last snapshot is more than a day old. "smrthub guard snapshot" takes a new one.',
      };
    const names = new Map(snapshot.issues.length > 0 ? spaces.list().map(({ id, name }) => [id, name]) : []);
    const issues = snapshot.issues.filter(({ spaceId }) => !spaceId || names.has(spaceId));
    const low = issues.filter(({ code }) => code === 'low-space');
    const detail = (low.length > 0 ? low : issues)
      .map(({ spaceId, message }) => (spaceId ? `${names.get(spaceId)}: ${message}` : message))
      .join(' ');
    if (low.length > 0)
      return { status: 'failed', detail, fix: 'Free some space, or switch to another SmrtSpace.' };
    return detail
      ? { status: 'warning', detail, fix: 'See "smrthub guard status".' }
      : { status: 'ok', detail: 'Storage Guard found nothing wrong.' };
  }

  function retention(): Omit<Check, 'name'> {
    const policies = readPolicies(paths);
    const known = knownHolds(paths, archive.database);
    if (known.problem) return { status: 'failed', detail: known.problem };
    const holds = known.holds.filter(({ releasedUtc }) => !releasedUtc);
    if (needsNewPreview(paths))
      return {
        status: 'warning',
        detail: 'Enforcement is off, because this version matches sites and types more exactly.',
        fix: 'Run "smrthub retention preview", then "smrthub retention enforce on".',
      };
    const { status, lastError } = records().retention ?? {};
    if (status === 'error')
      return {
        status: 'warning',
        detail: lastError
          ? `The retention verifier failed. ${lastError}`
          : 'The last verification found saves that differ from their records.',
        fix: 'Run "smrthub verify".',
      };
    const enforcement = policies.length > 0 && isEnforced(paths, policies) ? 'on' : 'off';
    return {
      status: 'ok',
      detail: `${plural(policies.length, 'policy', 'policies')}, ${plural(holds.length, 'legal hold')}; enforcement is ${enforcement}.`,
    };
  }

  function checked(name: string, check: () => Omit<Check, 'name'>, whenBroken: Check['status']): Check {
    try {
      return { name, ...check() };
    } catch (error) {
      return { name, status: whenBroken, detail: toHubError(error).message };
    }
  }

  return {
    list: () => [checked('storage', storage, 'warning'), checked('retention', retention, 'failed')],
    invalidate(fault) {
      isDiskFull = fault !== undefined && toHubError(fault).code === 'disk_full';
      cached = undefined;
    },
    isEnforced() {
      try {
        return isEnforced(paths);
      } catch {
        return false;
      }
    },
  };
}
