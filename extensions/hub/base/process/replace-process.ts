import { once } from 'node:events';
import { constants } from 'node:os';

const setDescriptorFlags = 2;

/**
 * Replaces this process with another program. Where exec is not available, it runs the program as a child and
 * exits with its status.
 */
export async function replaceProcess(program: string, args: string[]): Promise<never> {
  if (process.platform === 'linux') await execute(program, args).catch(() => {});
  const child = process
    .getBuiltinModule('node:child_process')
    .spawn(program, args, { stdio: 'inherit', windowsHide: true });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  process.exit(code ?? 128 + constants.signals[signal]);
}

/** Node 20 has no `process.execve`. Returns only if the call failed. */
async function execute(program: string, args: string[]): Promise<void> {
  const { default: koffi } = await import('koffi');
  const libc = koffi.load('libc.so.6');
  const control = libc.func('int fcntl(int descriptor, int command, ...)');
  // Node marks even the standard streams to be closed on exec.
  for (const descriptor of [0, 1, 2]) control(descriptor, setDescriptorFlags, 'int', 0);
  libc.func('int execv(const char *path, const char **arguments)')(program, [program, ...args, null]);
}
