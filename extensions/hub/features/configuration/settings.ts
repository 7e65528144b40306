import type { SettingRow } from '#core/protocol/methods/configuration.ts';
import type { SettingKey } from '#core/settings/definitions.ts';
import { isHistoryLimit } from '#core/settings/history.ts';
import type { Handlers } from '../../base/handlers.ts';
import { typedPath } from '../../base/typed-path.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';

export function settingsHandlers(
  settings: SettingsStore,
  archive: Archive,
  checkLanguages: (value: string) => Promise<void>,
): Handlers<'config' | 'history'> {
  function row(key: SettingKey): SettingRow {
    return { key, value: settings.values()[key], origin: settings.resolved().origins[key], ...waiting(key) };
  }

  function waiting(key: SettingKey): Pick<SettingRow, 'waiting'> {
    const found = isHistoryLimit(key) && archive.limits.waiting(key, settings.values()[key]);
    return found ? { waiting: { inForce: found.value, until: new Date(found.until).toISOString() } } : {};
  }

  return {
    'config.list': () => ({
      settings: (Object.keys(settings.values()) as SettingKey[]).map(row),
      problems: settings.resolved().problems,
    }),
    'history.size': async () => ({ bytes: await archive.historyBytes() }),
    'config.get': ({ key }) => row(settings.keyNamed(key)),
    async 'config.preview'({ key: name, value: given }) {
      const key = settings.keyNamed(name);
      const value = settings.parse(key, given);
      return { erases: isHistoryLimit(key) ? await archive.countExpiring({ key, value: Number(value) }) : 0 };
    },
    async 'config.set'({ key: name, value, confirm }, { log }) {
      const key = settings.keyNamed(name);
      if (key === 'localOcr.languages') await checkLanguages(String(settings.parse(key, value)));
      const isPath = key === 'support.folder' && typeof value === 'string';
      await settings.set(key, isPath ? typedPath(value) : value);
      if (confirm && isHistoryLimit(key) && settings.values()[key] === settings.parse(key, value))
        archive.limits.confirm(key, settings.values()[key]);
      log.info('setting.changed', { key });
      return row(key);
    },
  };
}
