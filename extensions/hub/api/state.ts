import type { Job } from '#core/protocol/extraction.ts';
import type { Check, Collection, HubState, Space } from '#core/protocol/state.ts';
import type { Capture } from '../features/capture/capture.ts';
import type { Hotkeys } from '../features/capture/hotkeys/hotkeys.ts';
import type { SettingsStore } from '../store/settings/store.ts';
import type { Catalogue } from '../store/spaces/catalogue.ts';

interface StateSources {
  settings: SettingsStore;
  spaces: Catalogue;
  capture: Capture;
  hotkeys: Hotkeys | undefined;
  jobs(): Job[];
  collection(): Collection | null;
  pasteQueue(): HubState['pasteQueue'];
  update(): HubState['update'];
  checks(): Check[];
}

// Check results are cached this long, because they read the disk, which is too slow for each copy in a burst.
const checkCacheMs = 1000;

/** Reads the state that the window shows. Without `recheck`, health checks from the last second are reused. */
export type ReadState = (options: { recheck: boolean }) => HubState;

export function stateReader(sources: StateSources): ReadState {
  let checked: { at: number; checks: Check[]; update: HubState['update'] } | undefined;
  return ({ recheck }) => {
    if (recheck || !checked || performance.now() - checked.at > checkCacheMs)
      checked = { at: performance.now(), checks: sources.checks(), update: sources.update() };
    return { ...currentState(sources, checked.checks), update: checked.update };
  };
}

function currentState(sources: StateSources, checks: Check[]): Omit<HubState, 'update'> {
  const { settings, capture, hotkeys, jobs, collection } = sources;
  const values = settings.values();
  const spaces = listSpaces(sources.spaces);
  const urgent = checks.filter(
    ({ name, status }) => status === 'failed' || (name === 'archive' && status !== 'ok'),
  );
  return {
    clip: capture.view(),
    paused: values['privacy.paused'],
    appearance: { theme: values['appearance.theme'], contrast: values['appearance.contrast'] },
    space: spaces.find(({ active }) => active) ?? null,
    spaces,
    hotkeys: hotkeys?.states() ?? [],
    problems: urgent.map(({ detail, fix }) => (fix ? `${detail} ${fix}` : detail)),
    jobs: jobs(),
    collection: collection(),
    pasteQueue: sources.pasteQueue(),
  };
}

function listSpaces(spaces: Catalogue): Space[] {
  try {
    return spaces.list();
  } catch {
    // The space check reports an unreadable catalogue.
    return [];
  }
}
