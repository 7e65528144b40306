import type { Command } from 'commander';
import { actions } from '#core/actions.ts';
import type { Check } from '#core/protocol/state.ts';
import { toHubError } from '../../../base/failure.ts';
import { downloadRuntime } from '../../../platform/runtime/runtime-download.ts';
import { openSettings } from '../../../store/settings/store.ts';
import { withHub, withRunningHub } from '../../connection.ts';
import { supervise } from '../../supervisor.ts';
import type { Terminal } from '../../terminal.ts';

export function addAppCommands(program: Command, terminal: Terminal): void {
  program
    .command('serve')
    .description('run the hub in the foreground with no window')
    .action(async () => process.exit(await supervise({ window: 'none', flags: terminal.flags })));

  program
    .command('status')
    .description('report on the running hub; exit 1 until one is ready, and while its desktop is lost')
    .action(async () => {
      const status = await withRunningHub(terminal, (call) => call('hub.status', {}));
      const components = Object.entries(status.components).map(([name, check]) =>
        checkLine({ name, ...check }),
      );
      const summary = `SmrtHub ${status.version} is running: pid ${status.pid}, up ${Math.round(status.uptimeSeconds)} s.`;
      await terminal.result(status, [summary, ...components].join('\n'));
      if (status.status !== 'ok') process.exitCode = 1;
    });

  program
    .command('doctor')
    .description('say what works on this desktop, and how to fix what does not')
    .option('--download-runtime', 'try to download the Neutralino runtime again')
    .option('--fix <check>', 'carry out the remedy that a check offers')
    .action(async (options: { downloadRuntime?: boolean; fix?: string }) => {
      const { paths, flags } = terminal;
      const { fix } = options;
      if (fix) {
        const fixed = await withHub(terminal, (call) => call('hub.remedy', { check: fix }), {
          needsDesktop: true,
        });
        return terminal.result(fixed, fixed.message);
      }
      if (options.downloadRuntime)
        await downloadRuntime(openSettings(paths, flags).values()['window.runtimeUrl'], paths);
      const checks = await withHub(terminal, (call) => call('hub.doctor', {}), { needsDesktop: true }).catch(
        (error: unknown): Check[] => [
          { name: 'archive', status: 'failed', detail: toHubError(error).message },
        ],
      );
      for (const check of checks) await terminal.result(check, checkLine(check));
      if (checks.some(({ status }) => status === 'failed')) process.exitCode = 1;
    });

  program
    .command('actions')
    .description('list the verbs of --action, with their hotkeys')
    .action(async () => {
      const settings = openSettings(terminal.paths, terminal.flags).values();
      const width = Math.max(...actions.map(({ verb }) => verb.length));
      for (const { verb, title, hotkey } of actions) {
        const binding = hotkey ? settings[`hotkeys.${hotkey}`] : '';
        await terminal.result(
          { verb, title, hotkey, binding },
          `${verb.padEnd(width)}  ${title}${binding && ` (${binding})`}`,
        );
      }
    });
}

function checkLine({ name, status, detail, fix, remedy }: Check): string {
  const lines = [...(fix?.split('\n') ?? []), ...(remedy ? [`${remedy}: smrthub doctor --fix ${name}`] : [])];
  const advice = lines.map((line) => `${' '.repeat(24)}${line}`);
  return [`${status.padEnd(8)} ${name.padEnd(14)} ${detail}`, ...advice].join('\n');
}
