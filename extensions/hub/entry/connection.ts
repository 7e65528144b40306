import { HubError } from '#core/errors.ts';
import type { Call } from '#core/protocol/client.ts';
import { connectSocket } from '../api/transport/socket-client.ts';
import { unavailableDesktop } from '../platform/desktop/unavailable.ts';
import { joinOrLock } from './instance.ts';
import type { Terminal } from './terminal.ts';

/** Uses the running hub, or else opens one inside this process for the length of the task. */
export async function withHub<Value>(
  terminal: Terminal,
  task: (call: Call) => Promise<Value>,
  { needsDesktop = false } = {},
): Promise<Value> {
  const { paths, flags } = terminal;
  const instance = await joinOrLock(paths);
  if ('running' in instance) return task(instance.running.call).finally(instance.running.close);

  try {
    const [{ openHub }, { connectDesktop }] = await Promise.all([
      import('../hub.ts'),
      import('../platform/desktop/connect.ts'),
    ]);
    const desktop = needsDesktop
      ? await connectDesktop(() => {})
      : unavailableDesktop('SmrtHub is not running.', 'Start it with "smrthub".');
    const hub = await openHub({
      paths,
      flags,
      desktop,
      resident: false,
      onNotice: ({ level, title, message }) =>
        level !== 'info' && terminal.note(`smrthub: ${title}. ${message}`),
    });
    for (const { message } of hub.settings.resolved().problems) terminal.note(`smrthub: ${message}`);
    return await task(hub.call).finally(hub.stop);
  } finally {
    instance.release();
  }
}

export async function withRunningHub<Value>(
  { paths }: Terminal,
  task: (call: Call) => Promise<Value>,
): Promise<Value> {
  const running = await connectSocket(paths.socket);
  if (!running)
    throw new HubError('not_running', 'SmrtHub is not running. Start it with "smrthub" or "smrthub serve".');
  return task(running.call).finally(running.close);
}

/** Resolves to whether a hub is running. */
export async function isRunning({ paths }: Terminal): Promise<boolean> {
  const running = await connectSocket(paths.socket);
  running?.close();
  return running !== undefined;
}
