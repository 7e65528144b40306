import type { Call } from '#core/protocol/client.ts';
import { unavailableDesktop } from '../platform/desktop/unavailable.ts';
import { joinOrLock } from './instance.ts';
import type { Terminal } from './terminal.ts';

export async function joinOrOpenHub<Value>(
  terminal: Terminal,
  task: (call: Call) => Promise<Value>,
  needsDesktop: boolean,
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
