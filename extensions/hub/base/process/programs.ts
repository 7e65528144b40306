import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return folders.map((folder) => join(folder, file)).find(isExecutable);
}

/** Starts a program that may outlive this process. No shell sees the arguments. */
export async function launch(program: string, args: string[]): Promise<void> {
  const child = spawn(program, args, { detached: true, stdio: 'ignore' });
  child.unref();
  await once(child, 'spawn');
}

export async function outputOf(program: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { maxBuffer: 16 * 1024 * 1024, windowsHide: true }))
    .stdout;
}
