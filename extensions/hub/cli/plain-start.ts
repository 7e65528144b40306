// `smrthub` alone. It leaves out the parser and the commands, so that the window is asked for sooner.
import { resolvePaths } from '../system/paths.ts';
import { startApp } from './start.ts';
import { createTerminal } from './terminal.ts';

const terminal = createTerminal(resolvePaths());
await startApp(terminal).catch(terminal.fail);
