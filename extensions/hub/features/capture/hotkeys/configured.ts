import { actions } from '#core/actions.ts';
import type { Check, HotkeyState } from '#core/protocol/state.ts';
import { parseBinding } from '#core/settings/binding.ts';
import type { Settings } from '#core/settings/definitions.ts';
import type { Desktop, Shortcut } from '../../../platform/desktop/desktop.ts';

/** The action table's hotkeys with their configured keys. A hotkey that is turned off has no `shortcut`. */
export function configuredHotkeys(settings: Settings): { state: HotkeyState; shortcut?: Shortcut }[] {
  return actions.flatMap(({ hotkey: name, verb, title, takesKeys }) => {
    if (!name) return [];
    const state: HotkeyState = { name, verb, binding: settings[`hotkeys.${name}`], status: 'off' };
    const binding = parseBinding(state.binding);
    return typeof binding === 'string' ? { state } : { state, shortcut: { verb, title, binding, takesKeys } };
  });
}

export function bindingChecks(desktop: Desktop, settings: Settings): Check[] {
  const check = desktop.bindingCheck?.(configuredHotkeys(settings).flatMap(({ shortcut }) => shortcut ?? []));
  return check ? [check] : [];
}
