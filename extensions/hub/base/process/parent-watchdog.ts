import { Worker } from 'node:worker_threads';

const parentPid = process.ppid;
const checkEveryMs = 1000;
let watchdog: Worker | undefined;

export function exitWithParent(): void {
  // SIGKILL is used because a normal exit would wait for the decoders' threads.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  // A terminal sends Ctrl+C to the parent too. If the child exited first, the parent would report a crash.
  process.on('SIGINT', () => {});
}

/** Exits with the parent even if the main thread is stuck, for instance in a parser that never returns. */
export function watchParentFromThread(): void {
  if (watchdog) return;
  const check = `try { process.kill(${parentPid}, 0) } catch { process.kill(process.pid, 'SIGKILL') }`;
  watchdog = new Worker(`setInterval(() => { ${check} }, ${checkEveryMs})`, { eval: true });
  watchdog.unref();
}
