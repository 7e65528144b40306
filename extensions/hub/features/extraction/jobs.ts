import { randomUUID } from 'node:crypto';
import type { Clip } from '#core/clips/clip.ts';
import { HubError } from '#core/errors.ts';
import type { Job } from '#core/protocol/extraction.ts';
import { toHubError } from '../../base/failure.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Capture } from '../capture/capture.ts';

/** Reads again what a job could not read for want of a language. */
export type Retry = (context: CallContext) => Promise<unknown>;

export interface JobControl {
  signal: AbortSignal;
  update(change: Partial<Omit<Job, 'id' | 'title' | 'status'>>): void;
  /** Keeps the outcome in the window. A job that was not started with `keep` takes this title, and replaces the last such one. */
  keep(title: string, retry?: Retry): void;
  /** Copies the result, unless something newer has been copied. The job then stays, and offers to copy it. */
  copy(clip: Clip): Promise<boolean>;
}

export interface Jobs {
  /** Oldest first. */
  list(): Job[];
  /** Shows a task in the window while it runs. With `keep`, its outcome stays there until it is dismissed. */
  run<Value>(
    about: { title: string; keep: boolean; addsLanguage?: string },
    context: CallContext,
    task: (control: JobControl) => Promise<Value>,
  ): Promise<Value>;
  /** Cancels a running job, or dismisses one that has ended. Without an id, cancels all that run. */
  cancel(id?: string): void;
  /** Replaces the jobs that lacked a language with their retries, oldest first. Says whether there were any. */
  retryFor(code: string, context: CallContext): Promise<boolean>;
  /** Copies the result that a job held back. */
  copyResult(id: string): Promise<void>;
  /** Resolves when none is running. */
  settled(): Promise<unknown>;
}

const keptOutcomes = 3;
// Updates are throttled, which also keeps a quick job from flashing up in the window.
const pushEveryMs = 150;

export function createJobs(capture: Capture, changed: () => void): Jobs {
  const jobs = new Map<string, Job>();
  const running = new Map<string, { controller: AbortController; result: Promise<unknown> }>();
  const heldBack = new WeakMap<Job, Clip>();
  const retries = new WeakMap<Job, Retry>();
  /** The outcome of a snip or a copy matters only until the next one. */
  let lastQuick = '';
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
    async run({ title, keep, addsLanguage }, context, task) {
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
        addsLanguage,
      };
      let isKept = keep;
      const controller = new AbortController();
      const put = capture.putLater();
      const result = task({
        signal: AbortSignal.any([context.signal, controller.signal]),
        update(change) {
          Object.assign(job, change);
          if (change.done !== undefined) context.progress({ done: job.done, total: job.total });
          push();
        },
        async copy(clip) {
          if (await put(clip)) return true;
          heldBack.set(job, clip);
          job.canCopy = true;
          if (!isKept) [job.title, isKept] = ['Not copied', true];
          return false;
        },
        keep(outcome, retry) {
          if (retry) retries.set(job, retry);
          if (isKept) return;
          jobs.delete(lastQuick);
          [job.title, isKept, lastQuick] = [outcome, true, id];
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
        if (!isKept) jobs.delete(id);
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
    async copyResult(id) {
      const job = jobs.get(id);
      const clip = job && heldBack.get(job);
      if (!clip) throw new HubError('not_found', 'That job is gone, or has no result to copy.');
      await capture.put({ ...clip, at: Date.now() }, { skipHistory: true });
    },
    async retryFor(code, context) {
      const waiting = [...jobs.values()].filter(
        (job) => job.missingLanguage?.code === code && retries.has(job),
      );
      for (const job of waiting) {
        jobs.delete(job.id);
        await retries.get(job)?.(context);
      }
      return waiting.length > 0;
    },
    settled: () => Promise.allSettled([...running.values()].map(({ result }) => result)),
  };
}
