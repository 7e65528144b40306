// `smrthub` alone. It leaves out the parser and the commands, so that the window is asked for sooner.
import { resolvePaths } from '../../base/paths.ts';
import { createTerminal } from '../terminal.ts';
import { startApp } from './start.ts';

const terminal = createTerminal(resolvePaths());
await startApp(terminal).catch(terminal.fail);
