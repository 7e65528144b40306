import { Command, CommanderError, Option } from 'commander';
import { HubError, hasCode } from '#core/errors.ts';
import { logLevels } from '#core/settings/names.ts';
import { packageVersion } from '../../base/installation.ts';
import type { Terminal } from '../terminal.ts';

/** The command line's parser, with the options that every command takes. */
export function createProgram(terminal: Terminal): Command {
  function addFlag(assignment: string): void {
    const [key = '', value] = assignment.split(/=(.*)/s);
    if (value === undefined) throw new HubError('usage', 'Write --set as --set key=value.');
    terminal.flags[key] = value;
  }

  return new Command('smrthub')
    .description(
      'Copy anything and press one key: it is filed as an ordinary file and found again at once.\nWith no command, starts the app or brings it forward.',
    )
    .version(packageVersion())
    .option('--json', 'print one JSON value per line')
    .option('--action <verb>', 'run an action, with its arguments as --key value')
    .addOption(new Option('--log-level <level>', 'debug also prints stack traces').choices(logLevels))
    .option('--set <key=value>', 'override a setting for this run', addFlag)
    .helpCommand(true)
    .allowUnknownOption()
    .exitOverride()
    .showHelpAfterError('Run "smrthub --help" for usage.')
    .on('option:json', () => {
      terminal.json = true;
    })
    .on('option:log-level', (level: string) => addFlag(`log.level=${level}`));
}

export async function runProgram(program: Command, terminal: Terminal): Promise<void> {
  process.stdout.on('error', (error) => {
    // `smrthub export | head` is not a failure.
    if (!hasCode(error, 'EPIPE')) terminal.fail(error);
    process.exit();
  });
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else terminal.fail(error);
  }
}
