import { type Accessor, createSignal, onCleanup } from 'solid-js';
import type { HubError } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import type { Progress } from '#core/protocol/envelope.ts';

/** Runs one long call at a time. It goes on when its page is left, and is then listed with the jobs. */
export interface TaskRunner {
  title: string;
  progress: Accessor<Progress | undefined>;
  outcome: Accessor<{ lines: string[]; isFault: boolean } | undefined>;
  /** The task resolves to the lines to show when it is done. */
  start(task: (options: Required<CallOptions>) => Promise<string[]>): void;
  cancel(): void;
  dismiss(): void;
}

const [withoutPage, setWithoutPage] = createSignal<TaskRunner[]>([]);

/** The tasks that no page shows, and that are running or have something to say. */
export function tasksWithoutPage(): TaskRunner[] {
  return withoutPage().filter(({ progress, outcome }) => progress() || outcome()?.lines.length);
}

/** Creates the runner of a page's task, or takes back the one that went on while the page was closed. */
export function createTaskRunner(title: string): TaskRunner {
  const runner = withoutPage().find((other) => other.title === title) ?? newRunner(title);
  setWithoutPage((all) => all.filter((other) => other !== runner));
  onCleanup(() => runner.progress() && setWithoutPage((all) => [...all, runner]));
  return runner;
}

/** Runs a task that belongs to no page. */
export function startTask(title: string, task: Parameters<TaskRunner['start']>[0]): void {
  const runner = newRunner(title);
  setWithoutPage([...tasksWithoutPage(), runner]);
  runner.start(task);
}

function newRunner(title: string): TaskRunner {
  const [progress, setProgress] = createSignal<Progress>();
  const [outcome, setOutcome] = createSignal<ReturnType<TaskRunner['outcome']>>();
  let controller: AbortController | undefined;
  return {
    title,
    progress,
    outcome,
    cancel: () => controller?.abort(),
    dismiss: () => setOutcome(undefined),
    async start(task) {
      if (progress()) return;
      controller = new AbortController();
      setOutcome(undefined);
      setProgress({ done: 0 });
      setOutcome(
        await task({ signal: controller.signal, onProgress: setProgress }).then(
          (lines) => ({ lines, isFault: false }),
          ({ code, message }: HubError) => ({ lines: [message], isFault: code !== 'cancelled' }),
        ),
      );
      setProgress(undefined);
    },
  };
}
