import { appendFileSync, existsSync, rmSync, statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { renameWithRetrySync } from '../fs/durable.ts';
import { makePrivateFolder } from '../paths.ts';

export interface Rotation {
  maxBytes: number;
  /** The number of files to keep, including the current one. */
  keptFiles: number;
}

/** Opens the file for each line, so that several processes can share it and none holds it open. */
export function appendRotating(path: string, line: string, { maxBytes, keptFiles }: Rotation): void {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) makePrivateFolder(dirname(path));
  else if (size + Buffer.byteLength(line) > maxBytes) rotate(path, keptFiles);
  appendFileSync(path, line, { mode: 0o600 });
}

function rotate(path: string, keptFiles: number): void {
  const extension = extname(path);
  const numbered = (age: number): string =>
    age === 0 ? path : `${path.slice(0, -extension.length)}.${age}${extension}`;
  rmSync(numbered(keptFiles - 1), { force: true });
  for (let age = keptFiles - 2; age >= 0; age--) {
    if (existsSync(numbered(age))) renameWithRetrySync(numbered(age), numbered(age + 1));
  }
}
