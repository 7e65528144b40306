import type { Check, HotkeyState, HubState, Space } from '#core/protocol/state.ts';
import type { Capture } from '../features/capture/capture.ts';
import type { Services } from '../services.ts';

export function currentState(
  services: Services,
  capture: Capture,
  hotkeys: HotkeyState[] | undefined,
  checks: Check[],
): Omit<HubState, 'jobs' | 'collection'> {
  const values = services.settings.values();
  const spaces = listSpaces(services);
  const pressing = checks.filter(
    ({ name, status }) => status === 'failed' || (name === 'archive' && status !== 'ok'),
  );
  return {
    clip: capture.view(),
    paused: values['privacy.paused'],
    appearance: { theme: values['appearance.theme'], contrast: values['appearance.contrast'] },
    space: spaces.find(({ active }) => active) ?? null,
    spaces,
    hotkeys: hotkeys ?? [],
    problems: pressing.map(({ detail, fix }) => (fix ? `${detail} ${fix}` : detail)),
  };
}

function listSpaces({ spaces }: Services): Space[] {
  try {
    return spaces.list();
  } catch {
    // The space check reports an unreadable catalogue.
    return [];
  }
}
