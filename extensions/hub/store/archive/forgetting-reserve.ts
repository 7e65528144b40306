import { randomBytes } from 'node:crypto';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

// Deleting from a database takes disk space before it frees any. A file holds that space, so that an entry can
// be forgotten when the disk is full.

const name = 'forgetting-reserve';
const reserveBytes = 2 * 1024 * 1024;

export function holdReserve(folder: string): void {
  try {
    // Zeros would take no space on a disk that compresses.
    if (statSync(join(folder, name), { throwIfNoEntry: false })?.size !== reserveBytes)
      writeFileSync(join(folder, name), randomBytes(reserveBytes), { mode: 0o600 });
  } catch {
    // The disk is full, and the file holds as much as there was.
  }
}

export function releaseReserve(folder: string): void {
  rmSync(join(folder, name), { force: true });
}
