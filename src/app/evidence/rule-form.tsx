import { For, Index, type JSX } from 'solid-js';
import { keepDraft } from '../components/form-draft.ts';
import { createTaskRunner } from '../components/tasks.ts';
import type { Hub } from '../connection/hub.ts';
import { TaskStatus } from './task.tsx';

const types = { text: 'Text', code: 'Code', table: 'Tables', picture: 'Pictures', files: 'Files' };

type Fields = Record<string, string | undefined>;

/** A form for a policy or a hold: its own fields, then those that both share. Empty fields are not submitted. */
export function RuleForm(props: {
  hub: Hub;
  title: string;
  button: string;
  add(fields: Fields): Promise<string[]>;
  children: JSX.Element;
}): JSX.Element {
  const runner = createTaskRunner(props.title);
  let form!: HTMLFormElement;
  const sent = keepDraft(
    props.hub,
    () => form,
    () => `The ${props.title.toLowerCase()}`,
  );
  return (
    <details class="new-rule">
      <summary>{props.title}</summary>
      <form
        ref={form}
        class="evidence-form"
        aria-label={props.title}
        onSubmit={(event) => {
          event.preventDefault();
          const fields = Object.fromEntries(
            [...new FormData(form)].map(([name, value]) => [name, String(value).trim() || undefined]),
          );
          runner.start(async () => {
            const lines = await props.add(fields);
            sent();
            form.reset();
            return lines;
          });
        }}
      >
        {props.children}
        <label>
          Space
          <select name="space">
            <option value="">Any</option>
            <Index each={props.hub.state()?.spaces}>
              {(space) => <option value={space().name}>{space().name}</option>}
            </Index>
          </select>
        </label>
        <label>
          Type
          <select name="type">
            <option value="">Any</option>
            <For each={Object.entries(types)}>{([type, label]) => <option value={type}>{label}</option>}</For>
          </select>
        </label>
        <label>
          Site or app
          <input name="source" placeholder="Any" maxLength={200} spellcheck={false} />
        </label>
        <button type="submit" class="primary">
          {props.button}
        </button>
        <TaskStatus runner={runner} />
      </form>
    </details>
  );
}
