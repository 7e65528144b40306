// Where a process that has waited as a shell goes on, once its child has ended.
import { resumed } from '../base/process/shell-wait.ts';
import type { OpenedWindow } from './cli/start.ts';
import { keepSupervising, type Supervision } from './supervisor.ts';

const { state, ending } = resumed<{ supervision: Supervision } | { window: OpenedWindow }>();

if ('supervision' in state) process.exit(await keepSupervising(state.supervision, ending));
else await (await import('./cli/start.ts')).resumeApp(state.window, ending);
