import { parseJson } from '../text/json.ts';
import type { Definitions, SettingKey, Settings } from './definitions.ts';

export type SettingOrigin = 'default' | 'file' | 'environment' | 'flag';

/** Settings given on the command line, as text by key. */
export type Flags = Record<string, string>;

export interface Layer {
  origin: SettingOrigin;
  /** Names the file or variable that set a key, for error messages. */
  place(key: string): string;
  values: Record<string, unknown>;
}

export interface SettingProblem {
  key: string;
  origin: SettingOrigin;
  message: string;
}

export interface ResolvedSettings {
  values: Settings;
  origins: Record<SettingKey, SettingOrigin>;
  problems: SettingProblem[];
}

/**
 * Merges layers, with later ones winning. An invalid value is reported, and the earlier value stays in force.
 */
export function resolveSettings(definitions: Definitions, layers: Layer[]): ResolvedSettings {
  const values: Record<string, unknown> = {};
  const origins: Record<string, SettingOrigin> = {};
  const problems: SettingProblem[] = [];
  const defaults = Object.entries(definitions).map(([key, { initial }]) => [key, initial]);
  const base: Layer = {
    origin: 'default',
    place: () => 'the defaults',
    values: Object.fromEntries(defaults),
  };

  for (const { origin, place, values: given } of [base, ...layers]) {
    const report = (key: string, reason: string): void => {
      problems.push({ key, origin, message: `${key} in ${place(key)} ${reason}.` });
    };
    const beneath = { values: { ...values }, origins: { ...origins } };
    for (const [key, value] of Object.entries(given)) {
      const parsed = isSettingKey(definitions, key) ? definitions[key].schema.safeParse(value) : undefined;
      if (!parsed) report(key, 'is not a setting');
      else if (!parsed.success) report(key, parsed.error.issues[0]?.message ?? 'is not valid');
      else [values[key], origins[key]] = [parsed.data, origin];
    }
    // Reverting one hotkey conflict can cause another with the restored binding.
    for (
      let conflict = findConflict(values, beneath.values);
      conflict;
      conflict = findConflict(values, beneath.values)
    ) {
      report(conflict.key, `has the same keys as ${conflict.other}`);
      values[conflict.key] = beneath.values[conflict.key];
      origins[conflict.key] = beneath.origins[conflict.key] ?? 'default';
    }
  }
  return { values: values as Settings, origins: origins as ResolvedSettings['origins'], problems };
}

function findConflict(
  values: Record<string, unknown>,
  beneath: Record<string, unknown>,
): { key: string; other: string } | undefined {
  const hotkeys = Object.keys(values).filter((key) => key.startsWith('hotkeys.') && values[key]);
  for (const key of hotkeys.toReversed()) {
    const other = hotkeys.find((candidate) => candidate !== key && values[candidate] === values[key]);
    if (other && values[key] !== beneath[key]) return { key, other };
  }
  return undefined;
}

export function isSettingKey(definitions: Definitions, key: string): key is SettingKey {
  return Object.hasOwn(definitions, key);
}

/** Converts the text of a variable or flag to the setting's type. A list is JSON, or else a single item. */
export function valueFromText(definitions: Definitions, key: string, text: string): unknown {
  const initial = isSettingKey(definitions, key) ? definitions[key].initial : '';
  if (typeof initial === 'number') return text.trim() === '' ? text : Number(text);
  if (typeof initial === 'boolean') {
    if (/^(?:true|yes|on|1)$/i.test(text)) return true;
    return /^(?:false|no|off|0)$/i.test(text) ? false : text;
  }
  if (!Array.isArray(initial)) return text;
  // A pattern may start with a bracket too, as in [0-9]+.
  if (!/^\s*\[\s*["'\]]/.test(text)) return text === '' ? [] : [text];
  return parseJson(text) ?? text;
}
