import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { uptime } from 'node:os';
import { basename } from 'node:path';

export function namesOfProcess(pid: number): string[] {
  const names: string[] = [];
  try {
    names.push(readFileSync(`/proc/${pid}/comm`, 'utf8').trim());
    names.push(basename(readlinkSync(`/proc/${pid}/exe`)));
  } catch {
    // xclip forks and exits, and password managers hide their executable.
  }
  return [...new Set(names)];
}

/** A process's arguments or environment. The list is empty if it has exited or belongs to another user. */
export function readProcessList(pid: number, list: 'cmdline' | 'environ'): string[] {
  try {
    return readFileSync(`/proc/${pid}/${list}`, 'utf8').split('\0');
  } catch {
    return [];
  }
}

/** A numeric field of /proc/PID/stat, numbered as in proc(5). Undefined if the process has exited. */
function statusField(pid: number | undefined, number: number): number | undefined {
  try {
    // The fields are counted from the end of the second, a name that may hold spaces and brackets.
    return Number(readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ')[number - 3]);
  } catch {
    return undefined;
  }
}

/** How long a process has run, in milliseconds. */
export function ageOfProcess(pid: number | undefined): number | undefined {
  const [startedAt, msPerTick] = [statusField(pid, 22), 10];
  return startedAt === undefined ? undefined : uptime() * 1000 - startedAt * msPerTick;
}

export function sessionOfProcess(pid: number): number | undefined {
  return statusField(pid, 6);
}

export function allProcesses(): number[] {
  return readdirSync('/proc').map(Number).filter(Boolean);
}

export function hasExited(pid: number): boolean {
  return !readProcessList(pid, 'cmdline')[0];
}
