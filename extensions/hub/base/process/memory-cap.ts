import type { ChildProcess } from 'node:child_process';
import type { Failure } from '#core/errors.ts';

// Every process that works on a user's content watches its own resident memory from a thread, and kills itself
// past the cap. V8's own limit would miss buffers, WebAssembly and native libraries.

/** It is below 1 GiB by what a process can take between two looks. */
export const memoryCapBytes = 896 * 1024 * 1024;

/** The descriptor on which a process tells its parent that it has passed the cap. */
export const reportDescriptor = 4;

/** The output is discarded, because libraries print warnings that quote the user's content. */
export const workerStdio = ['ignore', 'ignore', 'ignore', 'ipc', 'pipe'] as const;

export const outOfMemory: Failure = {
  code: 'too_large',
  message:
    'This needs more than the 1 GiB of memory that SmrtHub allows one job. Split it into smaller parts.',
};

/** Resolves, once the child has gone, to whether it ended itself for passing the cap. */
export function passedMemoryCap(child: ChildProcess): Promise<boolean> {
  return new Promise((resolve) => {
    const report = child.stdio?.[reportDescriptor];
    if (!report) return resolve(false);
    report.on('data', () => resolve(true));
    for (const event of ['close', 'error']) report.on(event, () => resolve(false));
  });
}
