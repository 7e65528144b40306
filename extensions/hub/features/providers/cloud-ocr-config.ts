import { HubError } from '#core/errors.ts';
import type { OcrMode } from '#core/providers/ocr-modes.ts';
import { type Profile, profileLabel, whereToChange } from '#core/providers/profile.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { ProviderTarget } from './jobs.ts';
import { readProfiles, usableProfile } from './profiles.ts';

/** Allows the reader process to send pages to a provider for OCR. */
export interface CloudOcrConfig {
  mode: Exclude<OcrMode, 'local-only'>;
  /** The provider to use, or the reason why there is none if the mode can fall back to local OCR. */
  target: ProviderTarget | string;
}

export function ocrProfile(profiles: Profile[], wanted: string): Profile {
  const visionProfiles = profiles.filter(({ vision }) => vision);
  const profile = usableProfile(
    wanted || visionProfiles.length === 0 ? profiles : visionProfiles,
    wanted,
    'cloudOcr.profile',
  );
  if (profile.vision) return profile;
  throw new HubError(
    'no_provider',
    `Cloud OCR needs a model that reads pictures, and ${profileLabel(profile)} is not marked as one. Mark it ${whereToChange(profile, '--vision')}`,
  );
}

/** Returns undefined when all OCR is local. `asked` overrides the `cloudOcr.mode` setting. */
export function cloudOcrConfig(
  { paths, settings }: { paths: Paths; settings: SettingsStore },
  asked?: OcrMode,
): CloudOcrConfig | undefined {
  const values = settings.values();
  const mode = asked ?? values['cloudOcr.mode'];
  if (mode === 'local-only') return undefined;
  try {
    // An invalid setting must not fall back to another value, which could send pages out or to the wrong
    // provider.
    const problem = settings.resolved().problems.find(({ key }) => key === '*' || key.startsWith('cloudOcr'));
    if (problem) throw new HubError('invalid_setting', problem.message);
    const profile = ocrProfile(readProfiles(paths), values['cloudOcr.profile']);
    return { mode, target: { profile, timeoutSeconds: values['providers.timeoutSeconds'] } };
  } catch (error) {
    if (mode === 'cloud-only') throw error;
    return { mode, target: toHubError(error).message };
  }
}
