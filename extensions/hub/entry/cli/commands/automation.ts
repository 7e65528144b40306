import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import type { Call } from '#core/protocol/client.ts';
import { isRunning, withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';

export function addAutomationCommands(program: Command, terminal: Terminal): void {
  program
    .command('mcp')
    .description('serve search, show and extract to an assistant over standard input and output')
    .action(async () => (await import('../../mcp/server.ts')).serveMcp(terminal));

  const bridge = program.command('bridge').description('manage the HTTP bridge on 127.0.0.1');

  async function report(change?: (call: Call) => Promise<unknown>): Promise<void> {
    const running = await isRunning(terminal);
    const { status, enabled } = await withHub(terminal, async (call) => {
      await change?.(call);
      const { value: enabled } = await call('config.get', { key: 'bridge.enabled' });
      return { status: await call('bridge.status', {}), enabled };
    });
    if (status.problem) throw new HubError('busy', status.problem);
    const idle = enabled && !running ? 'The bridge will listen once SmrtHub runs.' : 'The bridge is off.';
    await terminal.result(
      { enabled, ...status },
      status.address ? `The bridge is at ${status.address}` : idle,
    );
  }

  for (const [name, value] of [
    ['on', true],
    ['off', false],
  ] as const) {
    bridge
      .command(name)
      .description(`turn the bridge ${name}`)
      .action(() =>
        report(async (call) => {
          const set = await call('config.set', { key: 'bridge.enabled', value });
          if (set.value !== value)
            throw new HubError(
              'invalid_setting',
              'bridge.enabled is fixed by a variable or a flag. Start SmrtHub without it.',
            );
        }),
      );
  }
  bridge
    .command('status')
    .description('say whether the bridge is listening, and where')
    .action(() => report());
  bridge
    .command('token')
    .description('print the token that every request needs')
    .option('--renew', 'replace it; the old one stops working at once')
    .action(async ({ renew = false }: { renew?: boolean }) => {
      const result = await withHub(terminal, (call) => call('bridge.token', { renew }));
      await terminal.result(result, result.token);
    });
}
