import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { HubError } from '#core/errors.ts';
import { type SettingKey, type Settings, settingDefinitions } from '#core/settings/definitions.ts';
import type { Flags } from '#core/settings/layers.ts';
import {
  isSettingKey,
  type Layer,
  type ResolvedSettings,
  resolveSettings,
  type SettingProblem,
  valueFromText,
} from '#core/settings/layers.ts';
import { variableName } from '#core/settings/names.ts';
import { createSignal } from '../../base/async/signal.ts';
import { toHubError } from '../../base/failure.ts';
import type { JsonObject } from '../../base/fs/json-file.ts';
import { withLock } from '../../base/fs/lock.ts';
import type { Paths } from '../../base/paths.ts';
import { watchForChanges } from './file-watcher.ts';
import { generalFile, hotkeysFile, type SettingsFile, settingsLock } from './files.ts';

export interface SettingsStore {
  values(): Settings;
  resolved(): ResolvedSettings;
  keyNamed(name: string): SettingKey;
  /** Returns the value that `set` would store, or throws the reason why it is not valid. */
  parse(key: SettingKey, value: unknown): unknown;
  /** A string is converted to the setting's type, and undefined resets the setting to its default. */
  set(key: SettingKey, value: unknown): Promise<void>;
  /** Reads the settings files again. */
  reload(): void;
  onChange(listener: () => void): () => void;
  /** Creates missing settings files and reloads them when edited. Returns a function that stops watching. */
  watch(): Promise<() => void>;
}

export function openSettings(paths: Paths, flags: Flags): SettingsStore {
  const definitions = settingDefinitions(process.platform);
  const [general, hotkeys] = [generalFile(paths), hotkeysFile(paths)];
  const lock = settingsLock(paths);
  const changed = createSignal();
  // While a file cannot be parsed, its last valid values stay in force.
  const lastRead = new Map<SettingsFile, JsonObject>();

  const fileLayer = (file: SettingsFile, values: JsonObject): Layer => ({
    origin: 'file',
    place: () => basename(file.path),
    values,
  });
  const textLayer = (
    origin: Layer['origin'],
    place: Layer['place'],
    texts: [string, string | undefined][],
  ): Layer => {
    const given = texts.flatMap(([key, text]) =>
      text === undefined ? [] : [[key, valueFromText(definitions, key, text)]],
    );
    return { origin, place, values: Object.fromEntries(given) };
  };
  const overrides = [
    textLayer(
      'environment',
      variableName,
      Object.keys(definitions).map((key) => [key, process.env[variableName(key)] || undefined]),
    ),
    textLayer('flag', () => 'the command line', Object.entries(flags)),
  ];

  function load(): ResolvedSettings {
    const unreadable: SettingProblem[] = [];
    const layers = [general, hotkeys].map((file) => {
      try {
        lastRead.set(file, file.read() ?? {});
      } catch (error) {
        unreadable.push({
          key: file === general ? '*' : 'hotkeys.*',
          origin: 'file',
          message: toHubError(error).message,
        });
      }
      return fileLayer(file, lastRead.get(file) ?? {});
    });
    const resolved = resolveSettings(definitions, [...layers, ...overrides]);
    return { ...resolved, problems: [...unreadable, ...resolved.problems] };
  }

  let current = load();

  function reload(): void {
    const previous = JSON.stringify(current);
    current = load();
    if (JSON.stringify(current) !== previous) changed.emit();
  }

  function writeKey(key: SettingKey, given: unknown): void {
    const file = key.startsWith('hotkeys.') ? hotkeys : general;
    const problemsOf = (values: JsonObject): SettingProblem[] =>
      resolveSettings(definitions, [fileLayer(file, values)]).problems;
    const before = file.read() ?? file.seed;
    const value = typeof given === 'string' ? valueFromText(definitions, key, given) : given;
    const { [key]: _, ...others } = before;
    const after = value === undefined ? others : { ...before, [key]: value };
    // A change is refused if it adds a problem, or if the file has problems and the change fixes none.
    const [old, remaining] = [problemsOf(before), problemsOf(after)];
    const added = remaining.find(
      (problem) => problem.key === key || !old.some(({ message }) => message === problem.message),
    );
    const blocking = added ?? (remaining.length < old.length ? undefined : remaining[0]);
    if (blocking) throw new HubError('invalid_setting', `${blocking.message} Nothing was changed.`);
    file.write(value === undefined ? after : { ...after, [key]: definitions[key].schema.parse(value) });
  }

  return {
    values: () => current.values,
    resolved: () => current,
    reload,
    onChange: changed.on,
    keyNamed(name) {
      const key = [name, `hotkeys.${name}`].find((candidate) => isSettingKey(definitions, candidate));
      if (!key)
        throw new HubError(
          'invalid_setting',
          `There is no setting "${name}". Run "smrthub config list" to see them.`,
        );
      return key;
    },
    parse(key, given) {
      const { schema, initial } = definitions[key];
      const parsed = schema.safeParse(
        typeof given === 'string' ? valueFromText(definitions, key, given) : (given ?? initial),
      );
      if (parsed.success) return parsed.data;
      throw new HubError(
        'invalid_setting',
        `${key} ${parsed.error.issues[0]?.message}. Nothing was changed.`,
      );
    },
    async set(key, value) {
      await withLock(lock, () => writeKey(key, value));
      reload();
    },
    async watch() {
      // If the files cannot be created, in a read-only folder or on a full disk, the defaults apply.
      await withLock(lock, () => {
        for (const file of [general, hotkeys]) if (!existsSync(file.path)) file.write(file.seed);
      }).catch(() => {});
      const stops = [general, hotkeys].map(({ path }) => watchForChanges(path, reload));
      return () => {
        for (const stop of stops) stop();
      };
    },
  };
}
