import { text } from 'node:stream/consumers';
import { HubError } from '#core/errors.ts';
import type { Params } from '#core/protocol/methods.ts';
import { type ProfileView, recipientOf } from '#core/providers/profile.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { createLogger } from '../../base/logs/logger.ts';
import { providerHandlers } from '../../features/providers/handlers.ts';
import { readProfiles, viewOf } from '../../features/providers/profiles.ts';
import { openSettings } from '../../store/settings/store.ts';
import { withHub } from '../connection.ts';
import type { Terminal } from '../terminal.ts';
import { interruptible } from './interruption.ts';

export type ProfileOptions = Omit<Params<'provider.save'>, 'vendor' | 'name' | 'key'> & {
  keyStdin?: boolean;
};

function print(terminal: Terminal, profile: ProfileView): Promise<void> {
  const key = {
    keyring: 'key in the keyring',
    variable: `key from ${profile.keyVariable}`,
    missing: 'key missing',
    none: 'no key',
  }[profile.key];
  return terminal.result(profile, `${profile.id}  ${recipientOf(profile)}; ${key}`);
}

export async function listProfiles(terminal: Terminal): Promise<void> {
  const profiles = readProfiles(terminal.paths);
  if (profiles.length === 0 && !terminal.json)
    terminal.note('No provider is set up. Add one with "smrthub provider add".');
  for (const profile of profiles) await print(terminal, viewOf(profile));
}

export async function addProfile(
  terminal: Terminal,
  vendor: string,
  name: string,
  { keyStdin, ...fields }: ProfileOptions,
): Promise<void> {
  if (keyStdin && process.stdin.isTTY)
    throw new HubError(
      'usage',
      'Pipe the key in, so that it is not shown, or enter it in Settings, Cloud providers.',
    );
  const key = keyStdin ? (await text(process.stdin)).trim() : undefined;
  if (key === '') throw new HubError('invalid_input', 'Standard input held no key. Nothing was changed.');
  await print(
    terminal,
    await withHub(terminal, (call) => call('provider.save', { vendor, name, ...fields, key })),
  );
}

/**
 * Runs the provider handlers in this process even if a hub is running, so that they see the same environment
 * as `ask`.
 */
function withProviderHandlers(
  terminal: Terminal,
  wanted: string | undefined,
  task: (handlers: Handlers<'provider'>, params: { profile: string }, context: CallContext) => Promise<void>,
): Promise<void> {
  const { paths } = terminal;
  const settings = openSettings(paths, terminal.flags);
  const handlers = providerHandlers(
    {
      paths,
      settings,
      logger: (name) => createLogger(paths, name),
      notifyUser: ({ message }) => terminal.note(message),
    },
    () => {},
  );
  const params = { profile: wanted ?? settings.values()['chat.profile'] };
  return interruptible(terminal, (signal) =>
    task(handlers, params, { signal, progress() {}, correlationId: '', log: createLogger(paths, 'cli') }),
  );
}

export function listModels(terminal: Terminal, wanted?: string): Promise<void> {
  return withProviderHandlers(terminal, wanted, async (handlers, ...call) => {
    for (const model of await handlers['provider.models'](...call)) await terminal.result(model, model.id);
  });
}

export function testProfile(terminal: Terminal, wanted?: string): Promise<void> {
  return withProviderHandlers(terminal, wanted, async (handlers, ...call) => {
    const tested = await handlers['provider.test'](...call);
    await terminal.result(tested, `Answered in ${tested.ms} ms: ${tested.recipient}.`);
  });
}
