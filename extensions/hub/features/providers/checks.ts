import type { Check } from '#core/protocol/state.ts';
import { plural } from '#core/text/measures.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { ocrProfile } from './cloud-ocr-config.ts';
import { readProfiles } from './profiles.ts';

/** Returns no check until a provider is configured. It makes no network request. */
export function providerChecks({ paths, settings }: { paths: Paths; settings: SettingsStore }): Check[] {
  const { 'cloudOcr.mode': mode, 'cloudOcr.profile': wanted } = settings.values();
  try {
    const profiles = readProfiles(paths);
    if (mode !== 'local-only') ocrProfile(profiles, wanted);
    const detail = `${plural(profiles.length, 'profile')}. OCR is ${mode.replace('-', ' ')}.`;
    return profiles.length > 0 ? [{ name: 'providers', status: 'ok', detail }] : [];
  } catch (error) {
    return [{ name: 'providers', status: 'warning', detail: toHubError(error).message }];
  }
}
