import { randomUUID } from 'node:crypto';
import { HubError } from '#core/errors.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import { originOf } from '#core/providers/addresses.ts';
import { chooseProfile, isNamed, type Profile, profileId, recipientOf } from '#core/providers/profile.ts';
import { createQueue } from '../../base/async/queue.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { ProviderTarget } from './jobs.ts';
import { checkProfile, readProfiles, usableProfile, viewOf, writeProfiles } from './profiles.ts';
import { runProviderJob } from './worker-client.ts';

export interface ProviderDependencies {
  paths: Paths;
  settings: SettingsStore;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
}

const maxProfiles = 100;

export function providerHandlers(
  { paths, settings, logger, notifyUser }: ProviderDependencies,
  changed: () => void,
): Handlers<'provider'> {
  const log = logger('cloud-providers');
  // Changes run one at a time, because each waits for the keyring between reading and writing the file.
  const queue = createQueue();
  const target = (profile: Profile): ProviderTarget => ({
    profile,
    timeoutSeconds: settings.values()['providers.timeoutSeconds'],
  });

  async function save(
    { key, ...fields }: ParsedParams<'provider.save'>,
    signal: AbortSignal,
  ): Promise<Profile> {
    const given = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
    const profiles = readProfiles(paths);
    const { vendor, name } = checkProfile({ ...given, baseUrl: 'https://example.org' }, 'the profile');
    const old = profiles.find((other) => isNamed(other, profileId({ vendor, name })));
    const profile = checkProfile({ ...old, ...given, name: old?.name ?? name }, 'the profile');
    if (!old && profiles.length >= maxProfiles)
      throw new HubError('too_large', `There are ${maxProfiles} profiles already. Remove one first.`);

    const secret = key?.trim();
    if (secret && !/^[!-~]+$/.test(secret))
      throw new HubError(
        'invalid_input',
        'The key holds a space or a character that no key has. Copy it again.',
      );
    // The random suffix is needed because instances that share a keyring may each have a profile of this
    // name.
    const account = old?.keyring?.account ?? `${profileId(profile)} ${randomUUID().slice(0, 8)}`;
    if (secret || (secret === '' && old?.keyring)) {
      await runProviderJob('storeKey', { account, key: secret }, signal);
      profile.keyring = secret ? { account, origin: originOf(profile.baseUrl) } : undefined;
    }
    writeProfiles(paths, old ? profiles.with(profiles.indexOf(old), profile) : [...profiles, profile]);
    log.info('cloudproviders.profile.saved', { vendor, keyChanged: secret !== undefined });
    changed();
    return profile;
  }

  function chatProfile(profiles: Profile[]): Profile | undefined {
    try {
      return chooseProfile(profiles, settings.values()['chat.profile']);
    } catch {
      return undefined;
    }
  }

  /** The next question goes to someone else, so the user is told who. */
  async function moveChat(remaining: Profile[]): Promise<void> {
    if (settings.values()['chat.profile']) await settings.set('chat.profile', undefined);
    const next = chatProfile(remaining);
    if (next)
      notifyUser({
        level: 'info',
        title: 'Chat has another provider',
        message: `Questions now go to ${recipientOf(next)}.`,
      });
  }

  async function remove(wanted: string, signal: AbortSignal): Promise<{ id: string }> {
    const profiles = readProfiles(paths);
    const profile = chooseProfile(profiles, wanted.trim() || '/');
    // The profile is removed even if the keyring fails, or a lost keyring would make it impossible to remove.
    const isKeyLeft =
      profile.keyring &&
      (await runProviderJob('storeKey', { account: profile.keyring.account, key: '' }, signal).then(
        () => false,
        () => true,
      ));
    signal.throwIfAborted();
    const remaining = profiles.toSpliced(profiles.indexOf(profile), 1);
    writeProfiles(paths, remaining);
    if (chatProfile(profiles) === profile) await moveChat(remaining);
    log.info('cloudproviders.profile.removed', { vendor: profile.vendor });
    changed();
    if (!isKeyLeft) return { id: profileId(profile) };
    throw new HubError(
      'no_keyring',
      'The profile is removed, but the keyring is locked or missing, so its key is not. Delete that SmrtHub entry in your keyring program.',
    );
  }

  return {
    'provider.list': () => readProfiles(paths).map(viewOf),
    'provider.save': (params, { signal }) => queue.run(() => save(params, signal)).then(viewOf),
    'provider.remove': ({ profile }, { signal }) => queue.run(() => remove(profile, signal)),
    'provider.models': async ({ profile }, { signal }) =>
      runProviderJob('models', target(chooseProfile(readProfiles(paths), profile)), signal),
    async 'provider.test'({ profile: wanted }, { signal }) {
      const profile = usableProfile(readProfiles(paths), wanted);
      const started = performance.now();
      const messages = [{ role: 'user' as const, content: 'Are you there?' }];
      await runProviderJob(
        'ask',
        { ...target(profile), instructions: 'Answer in one word.', messages },
        signal,
      ).catch((error: unknown) => {
        log.warn('cloudproviders.test.failed', { vendor: profile.vendor, ...errorFields(error) });
        throw error;
      });
      const ms = Math.round(performance.now() - started);
      log.info('cloudproviders.test.completed', { vendor: profile.vendor, ms });
      return { recipient: recipientOf(profile), ms };
    },
  };
}
