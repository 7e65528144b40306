import { HubError } from '#core/errors.ts';
import type { Settings } from '#core/settings/definitions.ts';
import type { SettingsStore } from './store.ts';

/** For work that must not go on with a default in place of a mistyped setting whose key matches. */
export function requireSettings(settings: SettingsStore, keys: RegExp): Settings {
  const { values, problems } = settings.resolved();
  const problem = problems.find(({ key }) => keys.test(key));
  if (problem) throw new HubError('invalid_setting', problem.message);
  return values;
}
