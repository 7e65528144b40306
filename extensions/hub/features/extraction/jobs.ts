import { randomUUID } from 'node:crypto';
import { HubError } from '#core/errors.ts';
import type { Job } from '#core/protocol/extraction.ts';
import { toHubError } from '../../base/failure.ts';
import type { CallContext } from '../../base/handlers.ts';

export interface JobControl {
  signal: AbortSignal;
  update(change: Partial<Pick<Job, 'done' | 'total' | 'detail' | 'problems' | 'results'>>): void;
}

export interface Jobs {
  /** Oldest first. */
  list(): Job[];
  /** Shows a task in the window while it runs. With `keep`, its outcome stays there until it is dismissed. */
  run<Value>(
    about: { title: string; keep: boolean },
    context: CallContext,
    task: (control: JobControl) => Promise<Value>,
  ): Promise<Value>;
  /** Cancels a running job, or dismisses one that has ended. Without an id, cancels all that run. */
  cancel(id?: string): void;
  /** Resolves when none is running. */
  settled(): Promise<unknown>;
}

const keptOutcomes = 3;
// Updates are throttled, which also keeps a quick job from flashing up in the window.
const pushEveryMs = 150;

export function createJobs(changed: () => void): Jobs {
  const jobs = new Map<string, Job>();
  const running = new Map<string, { controller: AbortController; result: Promise<unknown> }>();
  let pushing: NodeJS.Timeout | undefined;

  function push(): void {
    if (pushing) return;
    pushing = setTimeout(() => {
      pushing = undefined;
      changed();
    }, pushEveryMs).unref();
  }

  return {
    list: () => [...jobs.values()],
    async run({ title, keep }, context, task) {
      const id = randomUUID();
      const job: Job = {
        id,
        title,
        status: 'running',
        done: 0,
        total: 0,
        detail: '',
        problems: [],
        results: [],
      };
      const controller = new AbortController();
      const result = task({
        signal: AbortSignal.any([context.signal, controller.signal]),
        update(change) {
          Object.assign(job, change);
          if (change.done !== undefined) context.progress({ done: job.done, total: job.total });
          push();
        },
      });
      jobs.set(id, job);
      running.set(id, { controller, result });
      push();
      try {
        const value = await result;
        job.status = 'done';
        return value;
      } catch (error) {
        const { code, message } = toHubError(error);
        job.status = code === 'cancelled' ? 'cancelled' : 'failed';
        job.detail = code === 'cancelled' ? 'Cancelled. What was already saved is kept.' : message;
        throw error;
      } finally {
        running.delete(id);
        if (!keep) jobs.delete(id);
        const ended = [...jobs.keys()].filter((other) => !running.has(other));
        for (const old of ended.slice(0, -keptOutcomes)) jobs.delete(old);
        push();
      }
    },
    cancel(id) {
      if (id !== undefined && !jobs.has(id)) throw new HubError('not_found', 'That job is already gone.');
      if (id !== undefined && !running.has(id)) jobs.delete(id);
      for (const [other, { controller }] of running) if (other === (id ?? other)) controller.abort();
      changed();
    },
    settled: () => Promise.allSettled([...running.values()].map(({ result }) => result)),
  };
}
