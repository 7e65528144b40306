import type { HotkeyState, HubState, Space } from '#core/protocol/state.ts';
import type { Capture } from '../capture/capture.ts';
import type { Services } from '../services.ts';
import { coreChecks } from './checks.ts';

export function currentState(
  services: Services,
  capture: Capture,
  hotkeys: HotkeyState[] | undefined,
): Omit<HubState, 'jobs' | 'collection'> {
  const pressing = coreChecks(services, hotkeys).filter(
    ({ name, status }) => status === 'failed' || (name === 'archive' && status !== 'ok'),
  );
  return {
    clip: capture.view(),
    paused: services.settings.values()['privacy.paused'],
    space: activeSpace(services),
    hotkeys: hotkeys ?? [],
    problems: pressing.map(({ detail, fix }) => (fix ? `${detail} ${fix}` : detail)),
  };
}

function activeSpace({ spaces }: Services): Space | null {
  try {
    return spaces.list().find(({ active }) => active) ?? null;
  } catch {
    // The space check reports an unreadable catalogue.
    return null;
  }
}
