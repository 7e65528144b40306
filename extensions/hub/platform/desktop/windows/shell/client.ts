import { runInProcess } from '../../../../base/process/job-process.ts';
import type { ShellJobs } from './main.ts';

export function runShellJob<Name extends keyof ShellJobs>(
  name: Name,
  input: Parameters<ShellJobs[Name]>,
  signal: AbortSignal = new AbortController().signal,
): Promise<Awaited<ReturnType<ShellJobs[Name]>>> {
  const crashed = { code: 'no_desktop', message: `The Windows shell failed (${name}: it stopped).` } as const;
  // The process shares the hub's hidden console, so showing its windows opens no console.
  return runInProcess('windows-shell', { name, input }, { signal, crashed, showsWindows: true });
}
