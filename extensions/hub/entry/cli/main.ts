import { HubError } from '#core/errors.ts';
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
import { addEditCommand } from './commands/edit.ts';
import { addEncryptionCommands } from './commands/encryption.ts';
import { addEntryCommands } from './commands/entries.ts';
import { addEvidenceCommands } from './commands/evidence.ts';
import { addExtractionCommands, addLanguageCommands } from './commands/extraction.ts';
import { addIntegrationCommands } from './commands/integration.ts';
import { addLinkCommands, followLink } from './commands/links.ts';
import { addPastingCommands } from './commands/pasting.ts';
import { addSnippetCommands } from './commands/snippets.ts';
import { addSpaceCommands } from './commands/spaces.ts';
import { addUpdateCommand } from './commands/update.ts';
import { createProgram, runProgram } from './program.ts';
import { startApp } from './start.ts';

const terminal = createTerminal(resolvePaths());

const program = createProgram(terminal).hook('preAction', checkFlags);

for (const add of [
  addAppCommands,
  addClipCommands,
  addCollectCommands,
  addEntryCommands,
  addArchiveCommands,
  addPastingCommands,
  addEditCommand,
  addSnippetCommands,
  addDetectCommand,
  addExtractionCommands,
  addLanguageCommands,
  addChatCommands,
  addEvidenceCommands,
  addBackupCommands,
  addEncryptionCommands,
  addAutomationCommands,
  addSpaceCommands,
  addConfigCommands,
  addLinkCommands,
  addIntegrationCommands,
  addUpdateCommand,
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

function checkFlags(): void {
  if (Object.keys(terminal.flags).length === 0) return;
  const problem = openSettings(terminal.paths, terminal.flags)
    .resolved()
    .problems.find(({ origin }) => origin === 'flag');
  if (problem) throw new HubError('usage', problem.message);
}

await runProgram(program, terminal);
