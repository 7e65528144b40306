import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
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

export function allProcesses(): number[] {
  return readdirSync('/proc').map(Number).filter(Boolean);
}
