import { existsSync, statfsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Check } from '#core/protocol/state.ts';
import type { Category } from '#core/support/options.ts';
import { signatureBeside } from '../../../base/evidence-paths.ts';
import { toHubError } from '../../../base/failure.ts';
import { readJsonFile } from '../../../base/fs/json-file.ts';
import { jsonText, readIfPresent } from '../../../base/fs/records.ts';
import type { Paths } from '../../../base/paths.ts';
import { isEnforced, readHolds, readPolicies, rulesText } from '../../../store/holds/rule-files.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import { checkSigned } from '../signing/secrets.ts';
import type { Gathered } from './build.ts';
import { describeEnvironment } from './environment.ts';

// Settings that hold the user's own words, or the very text that is to be kept out.
const privateSettings = ['privacy.excludedPatterns', 'chat.instructions'];

/** Reads in one turn, so that no record is rewritten between it and its signature. Configuration is taken by name only. */
export function gather(
  paths: Paths,
  settings: SettingsStore,
  categories: Category[],
  checks: Check[],
): Gathered {
  const { evidence } = paths;
  const gathered: Gathered = { texts: {}, errors: [] };

  function attempt<Value>(what: string, read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      gathered.errors.push(`${what}: ${toHubError(error).message}`);
      return undefined;
    }
  }
  function add(path: string, read: () => string | undefined): void {
    const text = attempt(basename(path), read);
    if (text !== undefined) gathered.texts[path] = text;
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
    gathered.snapshotCheck = attempt('storage-guard.sig', () => checkSigned(evidence, evidence.snapshot));
    add('system-info/retention/retention-policy.json', () => {
      gathered.enforced = isEnforced(paths);
      return rulesText('policies', readPolicies(paths));
    });
    add('system-info/retention/legal-holds.json', () => rulesText('holds', readHolds(paths)));
    for (const record of [evidence.verification, evidence.retentionHealth])
      addSigned('system-info/retention/', record);
    gathered.retentionCheck = attempt('retention-verification.sig', () =>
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
  return gathered;
}

function diskOf(folder: string): { totalBytes: number; freeBytes: number } | undefined {
  if (!existsSync(folder)) return undefined;
  const { bsize, blocks, bavail } = statfsSync(folder);
  return { totalBytes: blocks * bsize, freeBytes: bavail * bsize };
}
