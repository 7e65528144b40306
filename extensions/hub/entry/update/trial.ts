// A new version's test of itself, which the version before it runs. It goes through the programs that a user's
// command and a user's start go through, on the user's data, but opens no window.
import { execFile } from 'node:child_process';
import { writeSync } from 'node:fs';
import { entryPoint, packageVersion } from '../../base/installation.ts';
import { verdictPrefix } from './verdict.ts';

// The bridge is off, because what a program saved or forgot through it would be undone if the trial failed.
const env = {
  ...process.env,
  SMRTHUB_UPDATE_TRIAL: '1',
  SMRTHUB_WINDOW_MODE: 'address',
  SMRTHUB_BRIDGE_ENABLED: 'false',
};

/** Resolves to the command's output, or to undefined if it failed. */
function smrthub(...args: string[]): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [entryPoint('launcher'), ...args],
      { env, windowsHide: true },
      (error, output) => resolve(error && !output.includes(verdictPrefix) ? undefined : output),
    );
  });
}

async function judge(): Promise<string> {
  if ((await smrthub('--version'))?.trim() !== packageVersion()) return 'Its command does not run.';
  const line = (await smrthub())?.split('\n').find((each) => each.startsWith(verdictPrefix));
  return line?.slice(verdictPrefix.length) ?? 'It crashed as it started.';
}

/** Windows ends a process's children with it. */
function endWithChildren(): void {
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}

process.stdin.on('close', endWithChildren).resume();
try {
  writeSync(process.stdout.fd, await judge().catch(() => 'It cannot run on this system.'));
} finally {
  endWithChildren();
}
