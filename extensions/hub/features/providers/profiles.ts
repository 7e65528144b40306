import { basename } from 'node:path';
import { HubError } from '#core/errors.ts';
import { originOf } from '#core/providers/addresses.ts';
import {
  chooseProfile,
  type Profile,
  type ProfileView,
  profileId,
  profileLabel,
  profileSchema,
  whereToChange,
} from '#core/providers/profile.ts';
import { findVendor, vendors } from '#core/providers/vendors.ts';
import { readJsonFile, writeJsonFile } from '../../base/fs/json-file.ts';
import type { Paths } from '../../base/paths.ts';

const fileOf = (paths: Paths): string => paths.config('cloud-providers', 'cloud-providers-config.json');

/** The file is read on each use, so that an edit by hand applies at once. */
export function readProfiles(paths: Paths): Profile[] {
  const { profiles = [] } = readJsonFile(fileOf(paths)) ?? {};
  const name = basename(fileOf(paths));
  if (!Array.isArray(profiles)) throw new HubError('invalid_setting', `profiles in ${name} must be a list.`);
  return profiles.map((given, index) => checkProfile(Object(given), `profile ${index + 1} in ${name}`));
}

export function writeProfiles(paths: Paths, profiles: Profile[]): void {
  writeJsonFile(fileOf(paths), { profiles });
}

/** Validates a profile and fills in the vendor's defaults. An error names the field, never its value. */
export function checkProfile(given: Record<string, unknown>, place: string): Profile {
  const unknownField = Object.keys(given).find((field) => !Object.hasOwn(profileSchema.shape, field));
  if (unknownField)
    throw new HubError(
      'invalid_setting',
      `${unknownField} is not a field of ${place}. Remove it; a key belongs in the keyring or a variable.`,
    );
  const vendor = findVendor(String(given.vendor));
  const preset = { ...(vendor && vendors[vendor]), name: 'default', model: '', vision: false };
  const parsed = profileSchema.safeParse({ ...preset, ...given, vendor });
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new HubError('invalid_setting', `${issue?.path.join('.')} of ${place} ${issue?.message}.`);
}

/** Chooses a profile, and throws if it has no model yet. */
export function usableProfile(profiles: Profile[], wanted: string, setting?: string): Profile {
  const profile = chooseProfile(profiles, wanted, setting);
  if (profile.model) return profile;
  throw new HubError(
    'no_provider',
    `${profileLabel(profile)} has no model yet. Choose one ${whereToChange(profile, '--model MODEL')}`,
  );
}

export function keySource({ vendor, baseUrl, keyring, keyVariable }: Profile): ProfileView['key'] {
  if (keyring?.origin === originOf(baseUrl)) return 'keyring';
  if (process.env[keyVariable]?.trim()) return 'variable';
  return keyring || keyVariable || vendors[vendor].keyVariable ? 'missing' : 'none';
}

export function viewOf(profile: Profile): ProfileView {
  const { keyring: _, ...shown } = profile;
  return { id: profileId(profile), label: profileLabel(profile), ...shown, key: keySource(profile) };
}
