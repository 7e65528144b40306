// The hub's side of its link to the supervisor: an IPC channel, or only signals when the supervisor is a shell.
import { readySignal } from '../base/process/shell-wait.ts';
import type { Startup } from './supervisor.ts';

export interface SupervisorLink {
  startup: Startup;
  reportReady(): void;
  /** Checks at once, instead of at the next tick. */
  isLost(): boolean;
}

const checkEveryMs = 1000;

export function linkToSupervisor(onLost: () => void): SupervisorLink {
  const startup: Startup = JSON.parse(process.env.SMRTHUB_STARTUP ?? '');
  // Programs that the hub starts should inherit neither.
  delete process.env.SMRTHUB_STARTUP;
  if (process.env.MALLOC_ARENA_MAX === '1') delete process.env.MALLOC_ARENA_MAX;

  const hasChannel = process.send !== undefined;
  function isLost(): boolean {
    if (hasChannel ? process.connected : process.ppid === startup.supervisorPid) return false;
    onLost();
    return true;
  }
  if (hasChannel) process.on('disconnect', onLost);
  else setInterval(isLost, checkEveryMs).unref();

  return {
    startup,
    isLost,
    reportReady() {
      if (hasChannel) process.send?.('ready', () => {});
      else if (!isLost()) process.kill(startup.supervisorPid, readySignal);
    },
  };
}
