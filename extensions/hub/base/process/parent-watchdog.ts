import { Worker } from 'node:worker_threads';
import { memoryCapBytes, reportDescriptor } from './memory-cap.ts';

const parentPid = process.ppid;
const [parentEveryMs, memoryEveryMs] = [1000, 20];

export function exitWithParent(): void {
  // SIGKILL is used because a normal exit would wait for the decoders' threads.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  // A terminal sends Ctrl+C to the parent too. If the child exited first, the parent would report a crash.
  process.on('SIGINT', () => {});
}

/**
 * Ends this process when it passes the memory cap or its parent has gone, even if the main thread is stuck, for
 * instance in a parser that never returns.
 */
export function startWatchdog(): void {
  const source = `
    const die = () => process.kill(process.pid, 'SIGKILL');
    setInterval(() => { try { process.kill(${parentPid}, 0) } catch { die() } }, ${parentEveryMs});
    setInterval(() => {
      if (process.memoryUsage.rss() <= ${memoryCapBytes}) return;
      try { require('node:fs').writeSync(${reportDescriptor}, '!') } finally { die() }
    }, ${memoryEveryMs});`;
  new Worker(source, { eval: true }).unref();
}
