import { type Accessor, createSignal, type JSX, onCleanup, Show } from 'solid-js';
import type { HubError } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import './evidence.css';

/** Runs one long call at a time, and cancels it when the user leaves the page. */
export interface TaskRunner {
  progress: Accessor<Progress | undefined>;
  outcome: Accessor<{ lines: string[]; isFault: boolean } | undefined>;
  /** The task resolves to the lines to show when it is done. */
  start(task: (options: CallOptions) => Promise<string[]>): void;
  cancel(): void;
}

export function createTaskRunner(): TaskRunner {
  const [progress, setProgress] = createSignal<Progress>();
  const [outcome, setOutcome] = createSignal<ReturnType<TaskRunner['outcome']>>();
  let controller: AbortController | undefined;
  onCleanup(() => controller?.abort());
  return {
    progress,
    outcome,
    cancel: () => controller?.abort(),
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

export function TaskStatus(props: { runner: TaskRunner }): JSX.Element {
  const { progress, outcome, cancel } = props.runner;
  return (
    <div class="outcome" role="status">
      <Show when={progress()}>
        {(current) => (
          <span class="with-button">
            <Show when={current().total} fallback={<progress aria-label="Progress" />}>
              <progress aria-label="Progress" value={current().done} max={current().total} />
            </Show>
            <button type="button" class="bordered" onClick={cancel}>
              Cancel
            </button>
          </span>
        )}
      </Show>
      <p classList={{ 'error-text': outcome()?.isFault }}>{outcome()?.lines.join('\n')}</p>
    </div>
  );
}

/** A row with a button that starts a task, and the task's progress or result below it. */
export function Task(props: {
  label: string;
  hint: string;
  button: string;
  run: Parameters<TaskRunner['start']>[0];
}): JSX.Element {
  const runner = createTaskRunner();
  return (
    <div class="field">
      <div>
        {props.label}
        <p class="muted">{props.hint}</p>
      </div>
      <button
        type="button"
        class="bordered"
        aria-label={`${props.button}: ${props.label}`}
        onClick={() => runner.start(props.run)}
      >
        {props.button}
      </button>
      <TaskStatus runner={runner} />
    </div>
  );
}
