import { existsSync, statfsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Check } from '#core/protocol/state.ts';
import type { Category } from '#core/support/options.ts';
import type { Key } from '../../../base/encryption/key.ts';
import { signatureBeside } from '../../../base/evidence-paths.ts';
import { toHubError } from '../../../base/failure.ts';
import { readJsonFile } from '../../../base/fs/json-file.ts';
import { jsonText, readIfPresent } from '../../../base/fs/records.ts';
import type { Paths } from '../../../base/paths.ts';
import { plainHold, readKnownHolds } from '../../../store/archive/hold-ledger.ts';
import { isEnforced, readPolicies, rulesText } from '../../../store/holds/rule-files.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import { checkSigned } from '../signing/secrets.ts';
import type { HubRecords } from './build.ts';
import { describeEnvironment } from './environment.ts';

// These settings hold text that the user wrote or wants kept private, so a bundle leaves their values out.
const privateSettings = ['privacy.excludedPatterns', 'chat.instructions'];

/**
 * Reads synchronously, so that the hub cannot rewrite a record between the reads of it and of its signature.
 * Only the configuration named here is read, so that files with secrets stay out.
 */
export function readHubRecords(
  paths: Paths,
  settings: SettingsStore,
  categories: Category[],
  checks: Check[],
  key?: Key,
): HubRecords {
  const { evidence } = paths;
  const records: HubRecords = { texts: {}, errors: [] };

  function attempt<Value>(what: string, read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      records.errors.push(`${what}: ${toHubError(error).message}`);
      return undefined;
    }
  }
  function add(path: string, read: () => string | undefined): void {
    const text = attempt(basename(path), read);
    if (text !== undefined) records.texts[path] = text;
  }
  function addSigned(folder: string, record: string): void {
    for (const file of [record, signatureBeside(record)])
      add(folder + basename(file), () => readIfPresent(file)?.toString());
  }

  if (categories.includes('systemInfo')) {
    add('system-info/system-info.json', () =>
      jsonText({ environment: describeEnvironment(), disk: diskOf(paths.archive), checks }),
    );
    addSigned('system-info/', evidence.snapshot);
    records.snapshotCheck = attempt('storage-guard.sig', () => checkSigned(evidence, evidence.snapshot));
    add('system-info/retention/retention-policy.json', () => {
      records.enforced = isEnforced(paths);
      return rulesText('policies', readPolicies(paths));
    });
    add('system-info/retention/legal-holds.json', () => {
      const { holds, problem } = readKnownHolds(paths, key);
      records.holdsProblem = problem;
      if (problem) records.errors.push(problem);
      return rulesText('holds', holds.map(plainHold));
    });
    for (const record of [evidence.verification, evidence.retentionHealth])
      addSigned('system-info/retention/', record);
    records.retentionCheck = attempt('retention-verification.sig', () =>
      checkSigned(evidence, evidence.verification),
    );
  }
  if (categories.includes('config')) {
    const values = Object.entries(settings.values());
    const stored = (component: string): unknown =>
      attempt(component, () => readJsonFile(join(evidence.config, component, `${component}-config.json`)));
    add('config/config-snapshot.json', () =>
      jsonText({
        settings: Object.fromEntries(
          values
            .filter(([key]) => !key.startsWith('hotkeys.'))
            .map(([key, value]) => [
              key,
              privateSettings.includes(key) && String(value) ? '[left out]' : value,
            ]),
        ),
        hotkeys: values
          .filter(([key]) => key.startsWith('hotkeys.'))
          .map(([name, binding]) => ({ name, binding })),
        problems: settings.resolved().problems.map(({ message }) => message),
        spaces: stored('smrt-space'),
      }),
    );
  }
  return records;
}

function diskOf(folder: string): { totalBytes: number; freeBytes: number } | undefined {
  if (!existsSync(folder)) return undefined;
  const { bsize, blocks, bavail } = statfsSync(folder);
  return { totalBytes: blocks * bsize, freeBytes: bavail * bsize };
}
