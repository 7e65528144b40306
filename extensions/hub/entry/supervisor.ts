import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { WindowCredentials } from '#core/protocol/methods/window.ts';
import type { Flags } from '#core/settings/layers.ts';
import { entryPoint } from '../base/installation.ts';

// This file stays small: it is in memory for as long as the hub is.

export interface Startup {
  window: 'none' | 'browser' | WindowCredentials;
  flags: Flags;
  /** How many hubs before this one have crashed. */
  restarts: number;
  /** How the last of them ended. */
  lastExit?: string;
}

/** Any other exit is a crash. A process that is ended on Windows exits with 1. */
export const exitCodes = { stopped: 0, refused: 78, crashed: 70 };

// The hub mostly waits, so a small young generation costs nothing and saves memory.
const hubOptions = ['--max-semi-space-size=2', '--disable-warning=ExperimentalWarning'];
const firstDelayMs = 50;
const maxDelayMs = 30_000;
// A kill comes from outside, so waiting longer would not help.
const maxDelayAfterKillMs = 200;
const healthyAfterMs = 10_000;
const maxFailedStarts = 8;

/** Runs the hub until it stops on purpose, restarting it after a crash. Resolves to the exit status. */
export async function supervise(
  node: string,
  { window, flags }: Pick<Startup, 'window' | 'flags'>,
): Promise<number> {
  let hub: ChildProcess | undefined;
  let stopping = false;
  let endDelay = (): void => {};
  let [quickCrashes, failedStarts] = [0, 0];
  let lastExit: string | undefined;

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      stopping = true;
      // Windows has no gentle signal.
      if (process.platform !== 'win32') hub?.kill('SIGTERM');
      else if (hub?.connected) hub.disconnect();
      endDelay();
    });
  }

  for (let restarts = 0; !stopping; restarts++) {
    const started = performance.now();
    // The hub stops when this channel closes, so it never outlives its supervisor.
    hub = spawn(node, [...hubOptions, entryPoint('hub')], {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      windowsHide: true,
      // glibc can give back only its main arena in full.
      env: { MALLOC_ARENA_MAX: '1', ...process.env },
    });
    hub.send({ window, flags, restarts, lastExit } satisfies Startup, () => {});
    let wasReady = false;
    hub.once('message', () => {
      wasReady = true;
    });
    const [code, signal] = await once(hub, 'exit');
    if (stopping) break;
    if (code === exitCodes.stopped) return 0;
    if (code === exitCodes.refused) return 1;
    const wasKilled = signal === 'SIGKILL' || (process.platform === 'win32' && code === 1 && wasReady);
    failedStarts = wasReady ? 0 : failedStarts + Number(!wasKilled);
    if (failedStarts >= maxFailedStarts) {
      process.stderr.write(
        'smrthub: The hub keeps crashing as it starts. Run "smrthub doctor", and see Logs/hub.\n',
      );
      return 1;
    }
    lastExit = String(signal ?? code);
    quickCrashes = performance.now() - started > healthyAfterMs ? 0 : quickCrashes + 1;
    await new Promise<void>((resolve) => {
      endDelay = resolve;
      setTimeout(
        resolve,
        Math.min(firstDelayMs * 2 ** quickCrashes, wasKilled ? maxDelayAfterKillMs : maxDelayMs),
      );
    });
  }
  return 0;
}
