import { HubError } from '#core/errors.ts';
import type { OcrMode } from '#core/providers/ocr-modes.ts';
import { type Profile, profileLabel, whereToChange } from '#core/providers/profile.ts';
import { explain } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Target } from './jobs.ts';
import { readProfiles, usableProfile } from './profiles.ts';

/** A reader's leave to send pages to a provider. */
export interface CloudOrder {
  mode: Exclude<OcrMode, 'local-only'>;
  /** Or why there is none, for a mode that can do without. */
  target: Target | string;
}

export function ocrProfile(profiles: Profile[], wanted: string): Profile {
  const seeing = profiles.filter(({ vision }) => vision);
  const profile = usableProfile(
    wanted || seeing.length === 0 ? profiles : seeing,
    wanted,
    'cloudOcr.profile',
  );
  if (profile.vision) return profile;
  throw new HubError(
    'no_provider',
    `Cloud OCR needs a model that reads pictures, and ${profileLabel(profile)} is not marked as one. Mark it ${whereToChange(profile, '--vision')}`,
  );
}

/** Undefined when all reading stays on this computer. `asked` outranks the setting. */
export function cloudOrder(
  { paths, settings }: { paths: Paths; settings: SettingsStore },
  asked?: OcrMode,
): CloudOrder | undefined {
  const values = settings.values();
  const mode = asked ?? values['cloudOcr.mode'];
  if (mode === 'local-only') return undefined;
  try {
    // A mistyped "local-only" must not leave a mode beneath it in force, nor a mistyped profile another recipient.
    const problem = settings.resolved().problems.find(({ key }) => key === '*' || key.startsWith('cloudOcr'));
    if (problem) throw new HubError('invalid_setting', problem.message);
    const profile = ocrProfile(readProfiles(paths), values['cloudOcr.profile']);
    return { mode, target: { profile, timeoutSeconds: values['providers.timeoutSeconds'] } };
  } catch (error) {
    if (mode === 'cloud-only') throw error;
    return { mode, target: explain(error).message };
  }
}
