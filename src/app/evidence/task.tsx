import { type Accessor, createSignal, type JSX, onCleanup, Show } from 'solid-js';
import type { HubError } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import './evidence.css';

/** One long call at a time. Leaving the page cancels it. */
export interface Work {
  progress: Accessor<Progress | undefined>;
  outcome: Accessor<{ lines: string[]; isFault: boolean } | undefined>;
  /** The task gives what to say when it is done. */
  start(task: (options: CallOptions) => Promise<string[]>): void;
  cancel(): void;
}

export function createWork(): Work {
  const [progress, setProgress] = createSignal<Progress>();
  const [outcome, setOutcome] = createSignal<ReturnType<Work['outcome']>>();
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

export function Outcome(props: { work: Work }): JSX.Element {
  const { progress, outcome, cancel } = props.work;
  return (
    <div class="outcome" role="status">
      <Show when={progress()}>
        {(known) => (
          <span class="with-button">
            <Show when={known().total} fallback={<progress aria-label="Progress" />}>
              <progress aria-label="Progress" value={known().done} max={known().total} />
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

/** A row with a button that starts a task, and under it what came of that. */
export function Task(props: {
  label: string;
  hint: string;
  button: string;
  run: Parameters<Work['start']>[0];
}): JSX.Element {
  const work = createWork();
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
        onClick={() => work.start(props.run)}
      >
        {props.button}
      </button>
      <Outcome work={work} />
    </div>
  );
}
