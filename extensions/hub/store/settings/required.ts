import { HubError } from '#core/errors.ts';
import type { Settings } from '#core/settings/definitions.ts';
import type { SettingsStore } from './store.ts';

/**
 * Returns the settings, or throws if a key that matches `keys` is invalid. Use it where falling back to a
 * default would do harm.
 */
export function requireSettings(settings: SettingsStore, keys: RegExp): Settings {
  const { values, problems } = settings.resolved();
  const problem = problems.find(({ key }) => keys.test(key));
  if (problem) throw new HubError('invalid_setting', problem.message);
  return values;
}
