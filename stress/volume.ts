import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defer, temporaryFolder } from '../tests/support/scope.ts';

const succeeds = (program, ...args) => spawnSync(program, args).status === 0;

/** Mounts a small tmpfs. Returns undefined if the user may not mount one. */
export function mountVolume(megabytes) {
  const path = temporaryFolder();
  if (!succeeds('mount', '-t', 'tmpfs', '-o', `size=${megabytes}m`, 'tmpfs', path)) return undefined;
  defer(() => succeeds('umount', '--lazy', path));
  const filler = join(path, '.ballast');
  return {
    path,
    /** Remounting read-only returns false while a file is open for writing. */
    remount: (mode) => succeeds('mount', '-o', `remount,${mode}`, path),
    fill(spareBytes) {
      rmSync(filler, { force: true });
      writeFileSync(`${filler}-spare`, Buffer.alloc(spareBytes));
      try {
        writeFileSync(filler, Buffer.alloc(megabytes << 20));
      } catch {
        // The write is meant to fail once the volume is full.
      }
      rmSync(`${filler}-spare`);
    },
    free: () => rmSync(filler),
  };
}

/** Simulates a full disk without mounting, by limiting the size of the process's files. */
export function limitFileSize(pid, bytes) {
  if (!succeeds('prlimit', `--pid=${pid}`, `--fsize=${bytes}:`)) throw new Error('prlimit failed');
}
