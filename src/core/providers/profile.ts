import { z } from 'zod';
import { HubError } from '../errors.ts';
import { flag, oneOf, wholeNumber } from '../settings/setting.ts';
import { isPlainAddress, withoutEndpoint } from './addresses.ts';
import { vendorNames, vendors } from './vendors.ts';

const nameError = 'must be up to 40 letters, digits, spaces, dots, - and _';
const addressError =
  'must be an http or https address without a password or a query, such as https://example.org/v1';
const modelError = 'must be a name of up to 200 characters';
const variableError = 'must be the name of a variable in capitals, such as MY_API_KEY, and not the key';

export const profileSchema = z.object({
  vendor: oneOf(vendorNames),
  name: z
    .string(nameError)
    .trim()
    .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,39}$/u, nameError),
  baseUrl: z.string(addressError).trim().refine(isPlainAddress, addressError).transform(withoutEndpoint),
  model: z
    .string(modelError)
    .trim()
    .regex(/^\P{Cc}{0,200}$/u, modelError),
  contextTokens: wholeNumber(1024, 10_000_000),
  vision: flag,
  keyVariable: z
    .string(variableError)
    .trim()
    .regex(/^(?:[A-Z_][A-Z\d_]{0,99})?$/, variableError),
  /** The key's account in the keyring, and the only origin that the key may be sent to. */
  keyring: z.object({ account: z.string(), origin: z.string() }).optional(),
});

export type Profile = z.output<typeof profileSchema>;

/** A profile as callers see it. */
export interface ProfileView extends Omit<Profile, 'keyring'> {
  id: string;
  label: string;
  /**
   * Where the key comes from. `missing` means that one is needed, or that the stored one is for another
   * origin.
   */
  key: 'keyring' | 'variable' | 'missing' | 'none';
}

type Named = Pick<Profile, 'vendor' | 'name'>;

export function profileId({ vendor, name }: Named): string {
  return `${vendor}/${name}`;
}

export function profileLabel({ vendor, name }: Named): string {
  return name === 'default' ? vendors[vendor].label : `${vendors[vendor].label} (${name})`;
}

/** Returns the end of an error message that says where to change a profile. */
export function whereToChange({ vendor, name }: Named, option: string): string {
  const word = name.includes(' ') ? `'${name}'` : name;
  return `in Settings, Cloud providers, or with "smrthub provider add ${vendor} ${word} ${option}".`;
}

export function isNamed(profile: Named, id: string): boolean {
  return profileId(profile).toLowerCase() === id.trim().toLowerCase();
}

/** Ollama forwards a model whose tag is `cloud`, or ends in `-cloud`, to its own servers. */
const ollamaCloudModel = /:\s*(?:[^:/]*-)?cloud$/i;

/** Describes, for the user, who receives a profile's requests. It claims no more than the profile shows. */
export function recipientOf(profile: Named & Pick<Profile, 'baseUrl' | 'model'>): string {
  const { vendor, baseUrl, model } = profile;
  const { protocol, host, hostname } = new URL(baseUrl);
  const who = [profileLabel(profile), model].filter(Boolean).join(', ');
  const isLoopback = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
  const unencrypted = !isLoopback && protocol === 'http:' ? ', unencrypted' : '';
  // A profile of any vendor may point at an Ollama server, so the model's name decides.
  if (ollamaCloudModel.test(model) && (isLoopback || vendor === 'ollama'))
    return `${who}, on Ollama's servers, through ${host}${unencrypted}`;
  if (!isLoopback) return `${who}, at ${host}${unencrypted}`;
  return `${who}, at ${host}${vendors[vendor].runsModels ? ' on this computer' : ', which may pass it on'}`;
}

/**
 * Finds a profile by `vendor/name`, or by either part if that is unambiguous. An empty `wanted` picks the
 * first profile with a model. `setting` names the setting that `wanted` came from, for the error message.
 */
export function chooseProfile<Some extends Named & Pick<Profile, 'model'>>(
  profiles: Some[],
  wanted: string,
  setting?: string,
): Some {
  const text = wanted.trim().toLowerCase();
  const byHalf = profiles.filter(({ vendor, name }) => [vendor, name.toLowerCase()].includes(text));
  const found = text
    ? (profiles.find((profile) => isNamed(profile, text)) ?? (byHalf.length === 1 ? byHalf[0] : undefined))
    : (profiles.find(({ model }) => model) ?? profiles[0]);
  if (found) return found;
  throw new HubError(
    'no_provider',
    profiles.length === 0
      ? 'No provider is set up, so nothing was sent. Add one in Settings, Cloud providers, or with "smrthub provider add".'
      : `No profile has the name that ${setting ? `the setting ${setting} gives` : 'was chosen'}. Choose one of ${profiles.map(profileId).join(', ')}.`,
  );
}
