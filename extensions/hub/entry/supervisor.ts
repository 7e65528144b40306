import type { ChildProcess } from 'node:child_process';
import type { WindowCredentials } from '#core/protocol/methods/window.ts';
import type { Flags } from '#core/settings/layers.ts';
import { entryPoint } from '../base/installation.ts';
import { canWaitInShell, type Ending, type Program, waitInShell } from '../base/process/shell-wait.ts';
import { isOnTrial } from './update/verdict.ts';

// Keep this file and its imports small, because on Windows and macOS it stays in memory as long as the hub does.

export interface Startup {
  window: 'none' | 'browser' | WindowCredentials;
  flags: Flags;
  supervisorPid: number;
  /** How many hubs before this one have crashed. */
  restarts: number;
  /** The exit code or signal of the last crashed hub. */
  lastExit?: string;
}

export interface Supervision {
  startup: Startup;
  startedAt: number;
  quickCrashes: number;
  failedStarts: number;
}

/** Any other exit code counts as a crash. A process killed on Windows exits with 1. */
export const exitCodes = { stopped: 0, refused: 78, crashed: 70 };

// The hub mostly waits, so it saves memory with a small young generation, one helper thread, and only Maglev of
// V8's three compilers. It shrinks its heap itself, in `base/process/memory.ts`.
const hubOptions = [
  '--max-semi-space-size=2',
  '--v8-pool-size=1',
  '--no-sparkplug',
  '--no-turbofan',
  '--no-memory-reducer',
  '--disable-warning=ExperimentalWarning',
];
const firstDelayMs = 50;
const maxDelayMs = 30_000;
// A killed hub restarts quickly, because the cause was external and backing off would not help.
const maxDelayAfterKillMs = 200;
const healthyAfterMs = 10_000;
const maxFailedStarts = 8;

let child: ChildProcess | undefined;

/** Runs the hub until it stops on purpose, restarting it after a crash. Resolves to the exit status. */
export function supervise({ window, flags }: Pick<Startup, 'window' | 'flags'>): Promise<number> {
  const startup = { window, flags, supervisorPid: process.pid, restarts: 0 };
  return keepSupervising({ startup, startedAt: 0, quickCrashes: 0, failedStarts: 0 });
}

/** `ended` says how the last hub ended, if there was one. */
export async function keepSupervising(state: Supervision, ended?: Ending): Promise<number> {
  let wasStopped = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      wasStopped = true;
      if (!child) process.exit(0);
      // Windows has no signal for a graceful stop, so the IPC channel is closed instead.
      else if (process.platform !== 'win32') child.kill('SIGTERM');
      else if (child.connected) child.disconnect();
    });
  }
  for (let ending = ended; ; ) {
    const status = ending && (await judge(state, ending));
    if (status !== undefined) return status;
    state.startedAt = monotonicMs();
    const hub: Program = {
      path: process.execPath,
      args: [...hubOptions, entryPoint('hub')],
      env: {
        SMRTHUB_STARTUP: JSON.stringify(state.startup),
        // glibc can fully release only its main arena, so the hub uses just that one.
        MALLOC_ARENA_MAX: process.env.MALLOC_ARENA_MAX ?? '1',
      },
    };
    if (canWaitInShell()) waitInShell(hub, { supervision: state });
    ending = { ...(await runHub(hub)), wasStopped };
  }
}

async function runHub({ path, args, env }: Program): Promise<Omit<Ending, 'wasStopped'>> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  let wasReady = false;
  // The hub stops when this channel closes, so it never outlives its supervisor.
  const hub = spawn(path, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    windowsHide: true,
    env: { ...process.env, ...env },
  }).once('message', () => {
    wasReady = true;
  });
  child = hub;
  const exit = await new Promise<Ending['exit']>((resolve, reject) =>
    hub.once('exit', (code, signal) => resolve(signal ?? code ?? 1)).once('error', reject),
  );
  child = undefined;
  return { exit, wasReady };
}

/** Resolves to the supervisor's exit status, or to nothing once it is time for another hub. */
async function judge(
  state: Supervision,
  { exit, wasReady, wasStopped }: Ending,
): Promise<number | undefined> {
  if (wasStopped || exit === exitCodes.stopped) return 0;
  if (exit === exitCodes.refused || isOnTrial) return 1;
  const wasKilled = exit === 'SIGKILL' || (process.platform === 'win32' && exit === 1 && wasReady);
  state.failedStarts = wasReady ? 0 : state.failedStarts + Number(!wasKilled);
  if (state.failedStarts >= maxFailedStarts) {
    process.stderr.write(
      'smrthub: The hub keeps crashing as it starts. Run "smrthub doctor", and see Logs/hub.\n',
    );
    return 1;
  }
  state.startup = { ...state.startup, restarts: state.startup.restarts + 1, lastExit: String(exit) };
  state.quickCrashes = monotonicMs() - state.startedAt > healthyAfterMs ? 0 : state.quickCrashes + 1;
  const delay = Math.min(
    firstDelayMs * 2 ** state.quickCrashes,
    wasKilled ? maxDelayAfterKillMs : maxDelayMs,
  );
  await new Promise((resolve) => setTimeout(resolve, delay));
  return undefined;
}

/** Unlike `performance.now`, this goes on counting when the process is replaced. */
export function monotonicMs(): number {
  return Number(process.hrtime.bigint() / 1_000_000n);
}
