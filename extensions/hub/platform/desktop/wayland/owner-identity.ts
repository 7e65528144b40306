import { basename } from 'node:path';
import type { Origin } from '#core/clips/source.ts';
import { allProcesses, namesOfProcess, readProcessList } from '../linux/processes.ts';
import type { Compositor } from './compositors.ts';

/**
 * Wayland does not name the clipboard's owner, but only the focused app may copy. The exception is a
 * data-control program such as wl-copy, which keeps running while it owns the clipboard.
 */
export async function identifyOwner(
  compositor: Compositor | undefined,
  ownCopier: number | undefined,
): Promise<{ origin: Origin; pid?: number }> {
  const focused = await compositor?.focused().catch(() => undefined);
  const appNames = focused ? [...new Set([focused.app, ...namesOfProcess(focused.pid)])].filter(Boolean) : [];
  // The hub's own wl-copy is ignored. Any other may have been run by the focused app, so that app is listed
  // too, for the exclusion check.
  if (allProcesses().some((pid) => pid !== ownCopier && isCopying(pid)))
    return { origin: { appNames: ['wl-copy', ...appNames] } };
  return { origin: { appNames, windowTitle: focused?.title }, pid: focused?.pid };
}

function isCopying(pid: number): boolean {
  const [program = '', ...args] = readProcessList(pid, 'cmdline');
  return (
    basename(program) === 'wl-copy' &&
    !args.some((arg) => /^(?:--primary|-[a-z]*p[a-z]*)$/.test(arg)) &&
    readProcessList(pid, 'environ').includes(`WAYLAND_DISPLAY=${process.env.WAYLAND_DISPLAY}`)
  );
}
