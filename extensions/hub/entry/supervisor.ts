import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { WindowCredentials } from '#core/protocol/methods/window.ts';
import type { Flags } from '#core/settings/layers.ts';
import { entryPoint } from '../base/installation.ts';

// Keep this file and its imports small, because the supervisor stays in memory as long as the hub does.

export interface Startup {
  window: 'none' | 'browser' | WindowCredentials;
  flags: Flags;
  /** How many hubs before this one have crashed. */
  restarts: number;
  /** The exit code or signal of the last crashed hub. */
  lastExit?: string;
}

/** Any other exit code counts as a crash. A process killed on Windows exits with 1. */
export const exitCodes = { stopped: 0, refused: 78, crashed: 70 };

// The hub mostly waits, so a small young generation costs nothing and saves memory.
const hubOptions = ['--max-semi-space-size=2', '--disable-warning=ExperimentalWarning'];
const firstDelayMs = 50;
const maxDelayMs = 30_000;
// A killed hub restarts quickly, because the cause was external and backing off would not help.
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
      // Windows has no signal for a graceful stop, so the IPC channel is closed instead.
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
      // glibc can fully release only its main arena, so the hub uses just that one.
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
