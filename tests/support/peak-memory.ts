import { readFileSync } from 'node:fs';
import { processTree } from '../../bench/processes.ts';
import { defer } from './scope.ts';

/** The most memory that a process has held, in bytes, or 0 if it has gone. */
export function peakBytes(pid) {
  try {
    return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024;
  } catch {
    return 0;
  }
}

/** Returns a function that gives the highest peak so far of a process or any of its children. */
export function watchPeakMemory(pid) {
  let peak = 0;
  const timer = setInterval(() => {
    peak = Math.max(peak, ...processTree(pid).map(peakBytes));
  }, 10);
  defer(() => clearInterval(timer));
  return () => peak;
}
