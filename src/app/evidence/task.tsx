import { type JSX, Show } from 'solid-js';
import { createTaskRunner, type TaskRunner } from '../components/tasks.ts';
import './evidence.css';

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
  const runner = createTaskRunner(props.label);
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
