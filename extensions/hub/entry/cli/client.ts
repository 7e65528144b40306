// The commands that launchers and scripts run many times a day, for when a hub is there to answer them. They need
// neither the bundled Node nor the rest of the command line, so this program must also run on Node 20.

import { joinHub } from '../../api/transport/socket-client.ts';
import { resolvePaths } from '../../base/paths.ts';
import { createTerminal } from '../terminal.ts';
import { addEntryCommands } from './commands/entries.ts';
import { addPastingCommands } from './commands/pasting.ts';
import { createProgram, runProgram } from './program.ts';

/** Resolves to false, having done nothing, if no hub answers. */
export async function runBesideHub(): Promise<boolean> {
  const terminal = createTerminal(resolvePaths());
  // The whole command line explains a socket that cannot be used.
  terminal.hub = await joinHub(terminal.paths.socket).catch(() => undefined);
  if (!terminal.hub) return false;
  const program = createProgram(terminal);
  for (const add of [addEntryCommands, addPastingCommands]) add(program, terminal);
  await runProgram(program, terminal).finally(terminal.hub.close);
  return true;
}
