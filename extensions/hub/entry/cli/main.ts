import { Command, CommanderError, Option } from 'commander';
import { HubError, hasCode } from '#core/errors.ts';
import { logLevels } from '#core/settings/definitions.ts';
import { packageVersion } from '../../base/installation.ts';
import { resolvePaths } from '../../base/paths.ts';
import { openSettings } from '../../store/settings/store.ts';
import { createTerminal } from '../terminal.ts';
import { runAction } from './action.ts';
import { addAppCommands } from './commands/app.ts';
import { addArchiveCommands } from './commands/archive.ts';
import { addAutomationCommands } from './commands/automation.ts';
import { addBackupCommands } from './commands/backup.ts';
import { addChatCommands } from './commands/chat.ts';
import { addClipCommands } from './commands/clips.ts';
import { addCollectCommands } from './commands/collecting.ts';
import { addCompletionCommands } from './commands/completions.ts';
import { addConfigCommands } from './commands/configuration.ts';
import { addDetectCommand } from './commands/detect.ts';
import { addEvidenceCommands } from './commands/evidence.ts';
import { addExtractionCommands, addLanguageCommands } from './commands/extraction.ts';
import { addIntegrationCommands } from './commands/integration.ts';
import { addLinkCommands, followLink } from './commands/links.ts';
import { addPastingCommands } from './commands/pasting.ts';
import { addSnippetCommands } from './commands/snippets.ts';
import { addSpaceCommands } from './commands/spaces.ts';
import { startApp } from './start.ts';

const terminal = createTerminal(resolvePaths());

const program = new Command('smrthub')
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
  .on('option:log-level', (level: string) => addFlag(`log.level=${level}`))
  .hook('preAction', checkFlags);

for (const add of [
  addAppCommands,
  addClipCommands,
  addCollectCommands,
  addArchiveCommands,
  addPastingCommands,
  addSnippetCommands,
  addDetectCommand,
  addExtractionCommands,
  addLanguageCommands,
  addChatCommands,
  addEvidenceCommands,
  addBackupCommands,
  addAutomationCommands,
  addSpaceCommands,
  addConfigCommands,
  addLinkCommands,
  addIntegrationCommands,
  addCompletionCommands,
])
  add(program, terminal);

// This comes after the commands are added, or they would inherit `allowExcessArguments`.
program.allowExcessArguments().action(async ({ action }: { action?: string }) => {
  if (action !== undefined) return runAction(terminal, [action, ...program.args]);
  const [word] = program.args;
  if (word === undefined) return startApp(terminal);
  if (/^[a-z][\w+.-]+:/i.test(word)) return followLink(terminal, word);
  throw new HubError(
    'usage',
    `Unknown ${word.startsWith('-') ? 'option' : 'command'} "${word}". Run "smrthub --help" for usage.`,
  );
});

function addFlag(assignment: string): void {
  const [key = '', value] = assignment.split(/=(.*)/s);
  if (value === undefined) throw new HubError('usage', 'Write --set as --set key=value.');
  terminal.flags[key] = value;
}

function checkFlags(): void {
  if (Object.keys(terminal.flags).length === 0) return;
  const problem = openSettings(terminal.paths, terminal.flags)
    .resolved()
    .problems.find(({ origin }) => origin === 'flag');
  if (problem) throw new HubError('usage', problem.message);
}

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
