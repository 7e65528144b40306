import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';

const sliceMs = 4;
const maxDeferenceMs = 100;

/**
 * Returns a function for a long background task to await between its steps. It lets other work run every few
 * milliseconds, and waits a while longer if `isUrgentWorkRunning`. It throws once the signal is aborted.
 */
export function createPacer(
  signal: AbortSignal,
  isUrgentWorkRunning: () => boolean,
): () => Promise<void> | undefined {
  let pauseAt = 0;

  async function pause(): Promise<void> {
    await yieldToEventLoop();
    const deadline = performance.now() + maxDeferenceMs;
    while (isUrgentWorkRunning() && performance.now() < deadline) await sleep(5);
    signal.throwIfAborted();
    pauseAt = performance.now() + sliceMs;
  }

  return () => (performance.now() > pauseAt ? pause() : undefined);
}
