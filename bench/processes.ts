import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

// Reads a file in Linux's /proc. A process that has just exited gives an empty string.

function read(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function threadsOf(pid) {
  try {
    return readdirSync(`/proc/${pid}/task`).map((thread) => `/proc/${pid}/task/${thread}`);
  } catch {
    return [];
  }
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

export function processTree(pid) {
  const children = threadsOf(pid).flatMap((thread) => read(`${thread}/children`).split(' ').filter(Boolean));
  return [pid, ...children.flatMap((child) => processTree(Number(child)))];
}

function rollupMegabytes(pids, field) {
  const pattern = new RegExp(`^${field}: +(\\d+)`, 'm');
  const kilobytes = pids.map((pid) => Number(pattern.exec(read(`/proc/${pid}/smaps_rollup`))?.[1] ?? 0));
  return (sum(kilobytes) * 1024) / 1e6;
}

export const pssMegabytes = (pids) => rollupMegabytes(pids, 'Pss');

/** The part of PSS that the system cannot simply read again from a program's files. */
export const privateMegabytes = (pids) => rollupMegabytes(pids, 'Pss_Anon');

/** Watches a command and its children until it has finished. */
export async function peakMegabytes(command) {
  let peak = 0;
  while (command.exitCode === null) {
    peak = Math.max(peak, pssMegabytes(processTree(command.pid)));
    await sleep(20);
  }
  if (command.exitCode !== 0) throw new Error('The command failed');
  return peak;
}

export function cpuMilliseconds(pids) {
  return (
    sum(pids.flatMap(threadsOf).map((thread) => Number(read(`${thread}/schedstat`).split(' ')[0]))) / 1e6
  );
}

/** Measures RSS, which unlike PSS does not depend on other processes that run the same Node. */
export function residentMegabytes(pids) {
  return (
    (sum(pids.map((pid) => Number(/^VmRSS:\s+(\d+)/m.exec(read(`/proc/${pid}/status`))?.[1] ?? 0))) * 1024) /
    1e6
  );
}
