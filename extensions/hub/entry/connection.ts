import { HubError, hasCode } from '#core/errors.ts';
import type { Call } from '#core/protocol/client.ts';
import { connectSocket } from '../api/transport/socket-client.ts';
import { passphraseFromVariable } from '../base/encryption/passphrase-variable.ts';
import type { Terminal } from './terminal.ts';

/** Uses the running hub, or else opens one inside this process for the length of the task. */
export async function withHub<Value>(
  terminal: Terminal,
  task: (call: Call) => Promise<Value>,
  { needsDesktop = false } = {},
): Promise<Value> {
  const run = (call: Call): Promise<Value> => task(unlocking(call));
  if (terminal.hub) return run(terminal.hub.call);
  return (await import('./command-hub.ts')).joinOrOpenHub(terminal, run, needsDesktop);
}

/** A hub that turns out to be locked is given `SMRTHUB_PASSPHRASE`, and asked again. */
function unlocking(call: Call): Call {
  return (method, params, options) =>
    call(method, params, options).catch(async (error: unknown) => {
      const passphrase = hasCode(error, 'locked') && passphraseFromVariable();
      if (!passphrase) throw error;
      await call('encryption.unlock', { passphrase });
      return call(method, params, options);
    });
}

export async function withRunningHub<Value>(
  { paths, hub }: Terminal,
  task: (call: Call) => Promise<Value>,
): Promise<Value> {
  if (hub) return task(unlocking(hub.call));
  const running = await connectSocket(paths.socket);
  if (!running)
    throw new HubError('not_running', 'SmrtHub is not running. Start it with "smrthub" or "smrthub serve".');
  return task(unlocking(running.call)).finally(running.close);
}

/** Resolves to whether a hub is running. */
export async function isRunning({ paths }: Terminal): Promise<boolean> {
  const running = await connectSocket(paths.socket);
  running?.close();
  return running !== undefined;
}
