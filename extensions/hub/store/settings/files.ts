import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { defaultHotkeys } from '#core/settings/hotkeys.ts';
import { isJsonObject, type JsonObject, readJsonFile, writeJsonFile } from '../../base/fs/json-file.ts';
import type { Paths } from '../../base/paths.ts';

/** A file that holds settings, seen as flat keys such as `history.days`. */
export interface SettingsFile {
  path: string;
  /** Returns undefined if the file does not exist, and throws if it cannot be parsed. */
  read(): JsonObject | undefined;
  write(values: JsonObject): void;
  /** The values that a new file starts with. */
  seed: JsonObject;
}

/** The path of the lock that is held while either settings file is written. */
export function settingsLock(paths: Paths): string {
  return join(paths.run, 'config.lock');
}

export function generalFile(paths: Paths): SettingsFile {
  const path = paths.config('hub', 'hub-config.json');
  return {
    path,
    seed: {},
    read() {
      const content = readJsonFile(path);
      const flat = Object.entries(content ?? {}).flatMap(([group, value]) =>
        isJsonObject(value) ? prefixed(`${group}.`, value) : [[group, value] as const],
      );
      if (flat.some(([key]) => key.startsWith('hotkeys.'))) {
        throw new HubError(
          'invalid_setting',
          'hub-config.json holds hotkeys. Move them to hotkeys-settings.json.',
        );
      }
      return content && Object.fromEntries(flat);
    },
    write(values) {
      const groups = new Map<string, unknown>();
      for (const [key, value] of Object.entries(values)) {
        const [group = key, ...name] = key.split('.');
        groups.set(
          group,
          name.length > 0 ? { ...Object(groups.get(group)), [name.join('.')]: value } : value,
        );
      }
      writeJsonFile(path, Object.fromEntries(groups));
    },
  };
}

export function hotkeysFile(paths: Paths): SettingsFile {
  const path = paths.config('trigger-manager', 'hotkeys-settings.json');
  return {
    path,
    seed: Object.fromEntries(prefixed('hotkeys.', defaultHotkeys(process.platform))),
    read() {
      const content = readJsonFile(path);
      return content && Object.fromEntries(prefixed('hotkeys.', content));
    },
    write(values) {
      const names = Object.entries(values).map(([key, value]) => [key.replace('hotkeys.', ''), value]);
      writeJsonFile(path, Object.fromEntries(names));
    },
  };
}

function prefixed(prefix: string, values: JsonObject): (readonly [string, unknown])[] {
  return Object.entries(values).map(([key, value]) => [prefix + key, value]);
}
