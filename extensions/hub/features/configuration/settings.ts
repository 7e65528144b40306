import type { SettingRow } from '#core/protocol/methods/configuration.ts';
import type { SettingKey } from '#core/settings/definitions.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { SettingsStore } from '../../store/settings/store.ts';

export function settingsHandlers(settings: SettingsStore): Handlers<'config'> {
  const row = (key: SettingKey): SettingRow => ({
    key,
    value: settings.values()[key],
    origin: settings.resolved().origins[key],
  });
  return {
    'config.list': () => ({
      settings: (Object.keys(settings.values()) as SettingKey[]).map(row),
      problems: settings.resolved().problems,
    }),
    'config.get': ({ key }) => row(settings.keyNamed(key)),
    async 'config.set'({ key: name, value }, { log }) {
      const key = settings.keyNamed(name);
      await settings.set(key, value);
      log.info('setting.changed', { key });
      return row(key);
    },
  };
}
