// The entry point for `smrthub` with no arguments. It skips loading the command parser, so the window opens
// sooner.
import { resolvePaths } from '../../base/paths.ts';
import { createTerminal } from '../terminal.ts';
import { startApp } from './start.ts';

const terminal = createTerminal(resolvePaths());
await startApp(terminal).catch(terminal.fail);
