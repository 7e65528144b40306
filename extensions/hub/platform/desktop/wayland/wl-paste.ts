import { type ChildProcess, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { outputOf } from '../../../base/process/programs.ts';
import { superseded, timedOut, tooLarge } from '../failures.ts';

const idleTimeoutMs = 4000;

/**
 * wl-clipboard supports ext-data-control from version 2.3. Without a protocol that it supports, it would
 * steal the focus.
 */
export async function canUseWlClipboard(protocols: string[]): Promise<boolean> {
  const version = await outputOf('wl-paste', ['--version']).catch(() => '');
  const [major = 0, minor = 0] = /\d+\.\d+/.exec(version)?.[0].split('.').map(Number) ?? [];
  if (protocols.includes('zwlr_data_control_manager_v1')) return major >= 2;
  return protocols.includes('ext_data_control_manager_v1') && major * 100 + minor >= 203;
}

/** Calls `changed` for the current clipboard content and then for each copy. The content is not read. */
export function watchCopies(changed: () => void): ChildProcess {
  // The shell ends wl-paste when the hub's end of its input closes, so even a killed hub leaves nothing behind.
  const script = 'exec 3<&0; (read -r _ <&3; kill $$) >/dev/null & exec wl-paste --watch echo';
  const child = spawn('sh', ['-c', script], { stdio: ['pipe', 'pipe', 'ignore'] });
  createInterface(child.stdout).on('line', changed);
  return child;
}

/** Returns an empty list when the clipboard is empty. */
export async function listTypes(): Promise<string[]> {
  return (await outputOf('wl-paste', ['--list-types']).catch(() => '')).split('\n').filter(Boolean);
}

/** Returns undefined when the type is not offered. */
export function readType(type: string, limit: number, ended: AbortSignal): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    if (ended.aborted) return reject(superseded());
    // wl-paste does the reading in a child, so it gets a process group that can be killed as a whole.
    const child = spawn('wl-paste', ['--no-newline', '--type', type], {
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const chunks: Buffer[] = [];
    let size = 0;
    const idleTimer = setTimeout(() => giveUp(timedOut()), idleTimeoutMs);
    const onEnded = (): void => giveUp(superseded());

    function giveUp(error: Error): void {
      reject(error);
      child.stdout.destroy();
      if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    }

    ended.addEventListener('abort', onEnded);
    child.stdout.on('data', (chunk: Buffer) => {
      idleTimer.refresh();
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) giveUp(tooLarge());
    });
    child.on('error', reject).on('close', (status) => {
      clearTimeout(idleTimer);
      ended.removeEventListener('abort', onEnded);
      resolve(status === 0 ? Buffer.concat(chunks) : undefined);
    });
  });
}
