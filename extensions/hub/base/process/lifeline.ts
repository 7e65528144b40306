import { Worker } from 'node:worker_threads';

const owner = process.ppid;
const checkEveryMs = 1000;
let watchdog: Worker | undefined;

export function endWithOwner(): void {
  // An orderly exit would wait for the decoders' threads.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  // A terminal sends Ctrl+C to the owner too, which must not mistake it for a crash.
  process.on('SIGINT', () => {});
}

/** A parser that never returns would keep this thread from hearing that the owner has gone. */
export function watchOwnerFromThread(): void {
  if (watchdog) return;
  const check = `try { process.kill(${owner}, 0) } catch { process.kill(process.pid, 'SIGKILL') }`;
  watchdog = new Worker(`setInterval(() => { ${check} }, ${checkEveryMs})`, { eval: true });
  watchdog.unref();
}
