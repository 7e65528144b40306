// Runs one job in a child process, which can hang, run out of memory or be killed without harming its parent.
import { type ForkOptions, fork } from 'node:child_process';
import { cancelled, type Failure, HubError } from '#core/errors.ts';
import { entryPoint, type entryPoints } from '../installation.ts';
import type { Fields } from '../logs/logger.ts';
import { outOfMemory, passedMemoryCap, workerStdio } from './memory-cap.ts';

export interface JobRequest {
  name: string;
  input: unknown;
}

export type JobReply = { update: unknown } | { result: unknown } | { failure: Failure; fields: Fields };

export interface JobOptions<Update> extends Pick<ForkOptions, 'env' | 'execArgv' | 'serialization'> {
  signal: AbortSignal;
  /** The error to report if the process exits without a result. */
  crashed: Failure;
  /** On Windows, hiding a process's console hides its dialogs too. */
  showsWindows?: boolean;
  deadline?: { seconds: number; timedOut: Failure };
  onUpdate?(update: Update): void;
  /** Receives the fields to log when the job fails or crashes. */
  onFailure?(fields: Fields): void;
}

/** Settles only after the process has exited, so no file or connection of the job is still open. */
export function runInProcess<Result, Update = never>(
  program: keyof typeof entryPoints,
  request: JobRequest,
  {
    signal,
    crashed,
    showsWindows = false,
    deadline,
    onUpdate,
    onFailure,
    env,
    execArgv = [],
    serialization = 'advanced',
  }: JobOptions<Update>,
): Promise<Result> {
  if (signal.aborted) return Promise.reject(cancelled());
  const options: ForkOptions & { windowsHide: boolean } = {
    env,
    execArgv,
    serialization,
    stdio: [...workerStdio],
    windowsHide: !showsWindows,
  };
  const child = fork(entryPoint(program), options);
  const { promise, resolve, reject } = Promise.withResolvers<Result>();
  let outcome: { result: unknown } | { failure: Failure } | undefined;

  const kill = (): void => void child.kill('SIGKILL');
  function end(first: typeof outcome): void {
    outcome ??= first;
    kill();
  }
  const cancel = (): void => end({ failure: cancelled() });
  const timer = deadline && setTimeout(() => end({ failure: deadline.timedOut }), deadline.seconds * 1000);
  const passedCap = passedMemoryCap(child);
  async function settle(exit: string): Promise<void> {
    const isOutOfMemory = !outcome && (await passedCap);
    if (!outcome) onFailure?.({ exit: isOutOfMemory ? 'out-of-memory' : exit });
    outcome ??= { failure: isOutOfMemory ? outOfMemory : crashed };
    if (signal.aborted) reject(cancelled());
    else if ('failure' in outcome) reject(new HubError(outcome.failure.code, outcome.failure.message));
    else resolve(outcome.result as Result);
  }

  signal.addEventListener('abort', cancel);
  process.on('exit', kill);
  child.on('error', reject).on('exit', (code, killedBy) => settle(String(killedBy ?? code)));
  child.on('message', (reply: JobReply) => {
    if (outcome) return;
    if ('update' in reply) return onUpdate?.(reply.update as Update);
    if ('failure' in reply) onFailure?.(reply.fields);
    end(reply);
  });
  try {
    // A send error is ignored, because the exit handler reports a process that died early.
    child.send(request, () => {});
  } catch (error) {
    reject(error);
    cancel();
  }
  return promise.finally(() => {
    clearTimeout(timer);
    signal.removeEventListener('abort', cancel);
    process.off('exit', kill);
  });
}
