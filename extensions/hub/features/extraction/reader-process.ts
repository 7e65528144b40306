import { type ChildProcess, fork } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { entryPoint } from '../../base/installation.ts';
import { passedMemoryCap, workerStdio } from '../../base/process/memory-cap.ts';
import type { ReaderCommand, ReaderReply } from './messages.ts';

/** `killed`: by its parent, because a read was cancelled or timed out, or the process was idle. */
export type ReaderEnd = 'crashed' | 'out-of-memory' | 'killed';

export interface ReadListener {
  replied(reply: ReaderReply): void;
  ended(how: ReaderEnd): void;
}

export interface ReaderProcess {
  /** The reads under way, by id. */
  listeners: Map<number, ReadListener>;
  isAlive(): boolean;
  send(command: ReaderCommand): void;
  kill(): void;
}

// With their defaults, V8 and glibc keep growing through a long document, although little memory outlives a page.
const heapOptions = ['--max-semi-space-size=16', '--heap-growing-percent=50'];
const allocatorOptions = {
  MALLOC_ARENA_MAX: '2',
  MALLOC_MMAP_THRESHOLD_: String(2 ** 20),
  MALLOC_TRIM_THRESHOLD_: String(2 ** 24),
};

export function startReaderProcess(priority: 'normal' | 'low'): ReaderProcess {
  const listeners = new Map<number, ReadListener>();
  const child: ChildProcess = fork(entryPoint('reader'), {
    execArgv: heapOptions,
    env: { ...allocatorOptions, ...process.env },
    serialization: 'advanced',
    stdio: [...workerStdio],
  });
  let alive = true;

  function end(how: ReaderEnd): void {
    if (!alive) return;
    alive = false;
    process.off('exit', kill);
    child.kill('SIGKILL');
    for (const listener of [...listeners.values()]) listener.ended(how);
  }
  const kill = (): void => end('killed');

  process.on('exit', kill);
  child.on('message', (reply: ReaderReply) => alive && listeners.get(reply.id)?.replied(reply));
  child.on('error', () => end('crashed'));
  void passedMemoryCap(child).then((passed) => end(passed ? 'out-of-memory' : 'crashed'));
  try {
    // Set at once, because on Linux only threads that start later inherit the priority.
    if (priority === 'low' && child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The hub itself already runs at a lower priority.
  }
  return { listeners, isAlive: () => alive, send: (command) => void child.send?.(command), kill };
}
