import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, resolve } from 'node:path';
import { HubError } from '#core/errors.ts';
import { readTypedPath } from '#core/saving/typed-path.ts';

/** Reads a path that a person gave, for this computer. Every such path passes through here. */
export function typedPath(typed: string): string {
  return readTypedPath(typed, { home: homedir(), isWindows: process.platform === 'win32' });
}

/** Makes a command's argument a full path. A file that really has so odd a name as `'a'` is still that file. */
export function resolveTypedPath(typed: string): string {
  return resolve(typed !== '~' && !typed.startsWith('~/') && existsSync(typed) ? typed : typedPath(typed));
}

/** The hub's working folder is not its caller's, so a relative path would name the wrong file. */
export function requireAbsolute(path: string): void {
  if (!isAbsolute(path)) throw new HubError('bad_request', 'The path must be absolute.');
}
