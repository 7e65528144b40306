// Neutralino starts the supervisor, so the command that waits for SmrtHub to end learns its id from a file.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Paths } from '../base/paths.ts';

const fileOf = (paths: Paths): string => join(paths.run, 'supervisor.pid');

export function recordSupervisor(paths: Paths): void {
  try {
    writeFileSync(fileOf(paths), String(process.ppid));
  } catch {
    // On a full disk, the command merely returns early if this hub crashes.
  }
}

export function forgetSupervisor(paths: Paths): void {
  rmSync(fileOf(paths), { force: true });
}

/** Whether a hub is running, or will be started again. */
export function isSupervised(paths: Paths): boolean {
  try {
    const pid = Number(readFileSync(fileOf(paths), 'utf8'));
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}
