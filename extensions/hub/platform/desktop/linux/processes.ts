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

/** How long a process has run, in milliseconds. Undefined if it has exited. */
export function ageOfProcess(pid: number | undefined): number | undefined {
  const [startTimeField, msPerTick] = [19, 10];
  try {
    // The fields are counted from the end of the name, which may hold spaces and brackets.
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ');
    return uptime() * 1000 - Number(fields?.[startTimeField]) * msPerTick;
  } catch {
    return undefined;
  }
}

export function allProcesses(): number[] {
  return readdirSync('/proc').map(Number).filter(Boolean);
}
