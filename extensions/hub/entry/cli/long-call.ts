import { readFile, stat } from 'node:fs/promises';
import { HubError } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import { decodeText } from '../../base/fs/text-file.ts';
import { resolveTypedPath } from '../../base/typed-path.ts';
import type { Terminal } from '../terminal.ts';
import { resolveInput } from './inputs.ts';
import { interruptible } from './interruption.ts';
import { showProgress } from './progress-line.ts';

const maxSecretBytes = 65_536;

/** Shows a task's progress on a terminal, and cancels it on Ctrl+C. */
export function withProgress<Value>(
  terminal: Terminal,
  label: string,
  task: (options: Required<CallOptions>) => Promise<Value>,
  print: (value: Value) => Promise<void>,
): Promise<void> {
  return interruptible(terminal, async (signal) => {
    const value = await task({
      signal,
      onProgress: ({ done, total }) =>
        showProgress(`${label} ${total ? `${Math.floor((done / total) * 100)}%` : done}`),
    }).finally(() => showProgress(''));
    await print(value);
  });
}

/** Makes a path absolute, because the hub has a different working folder. */
export function absolute(path: string | undefined): string | undefined {
  if (path === '') throw new HubError('usage', 'A path is empty. Check the command.');
  return path && resolveTypedPath(path);
}

/** Reads a password or a key from a file or from standard input. */
export async function readSmallText(terminal: Terminal, file: string): Promise<string> {
  const { path } = await resolveInput(terminal, file, maxSecretBytes);
  const stats = await stat(path);
  if (!stats.isFile() || stats.size > maxSecretBytes)
    throw new HubError('invalid_input', 'A password or a key must be a file of at most 64 KiB.');
  return decodeText(await readFile(path)) ?? '';
}

export async function readPassword(
  terminal: Terminal,
  file: string | undefined,
): Promise<string | undefined> {
  if (file === undefined) return undefined;
  const [password] = (await readSmallText(terminal, file)).split(/[\r\n]/);
  if (!password) throw new HubError('invalid_input', 'The first line of the password file is empty.');
  return password;
}
