import { runInProcess } from '../../base/process/job-process.ts';
import type { Jobs } from './worker-main.ts';

export function runJob<Name extends keyof Jobs>(
  name: Name,
  input: Parameters<Jobs[Name]>[0],
  signal: AbortSignal,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  return runInProcess(
    'encryption-worker',
    { name, input },
    {
      signal,
      crashed: { code: 'internal', message: 'The process that did the work ended early. Try again.' },
    },
  );
}
