import { constants } from 'node:os';
import type { Terminal } from '../terminal.ts';
import { showProgress } from './progress-line.ts';

const cleanupMs = 1500;

/** Gives a task the chance to clean up after Ctrl+C, then exits as a shell expects. */
export async function interruptible(
  terminal: Terminal,
  task: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  let status = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      status = 128 + constants.signals[name];
      controller.abort();
      // The exit is forced after a delay, because the task may be blocked on a pipe.
      setTimeout(() => process.exit(status), cleanupMs);
    });
  }
  try {
    await task(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
  }
  if (!controller.signal.aborted) return;
  showProgress('');
  terminal.note('smrthub: Cancelled.');
  process.exit(status);
}
