import { createSignal, For, type JSX, onMount, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { fileTypes } from '#core/detection/types.ts';
import type { HubError } from '#core/errors.ts';
import type { SaveOptions } from '#core/saving/options.ts';
import type { Hub } from '../connection/hub.ts';
import './saving.css';

const typed = fileTypes.filter(
  ({ extension }, index) =>
    extension !== '.txt' && fileTypes.findIndex((type) => type.extension === extension) === index,
);
const forms: [value: string, label: string][] = [
  ['txt', 'Plain text (.txt)'],
  ['reader', 'Reader page (.html)'],
  ['markdown', 'Markdown note with its source (.md)'],
  ...typed
    .toSorted((a, b) => a.label.localeCompare(b.label))
    .map(({ label, extension }): [string, string] => [extension.slice(1), `${label} (${extension})`]),
];

function optionsFor(form: string): Pick<SaveOptions, 'type' | 'format'> {
  return form === 'reader' || form === 'markdown' ? { format: form } : { type: form || undefined };
}

/** Lets the user choose the name, the type and the folder of one save. */
export function SaveAs(props: { hub: Hub }): JSX.Element {
  const [choice, setChoice] = createStore({ title: '', form: '', folder: '', copiedAt: 0 });
  const [problem, setProblem] = createSignal('');
  const [busy, setBusy] = createSignal(true);
  // Fields that the user has edited are kept when a change of type brings new suggestions.
  const edited = new Set<'title' | 'folder'>();
  let dialog: HTMLDialogElement | undefined;
  let name: HTMLInputElement | undefined;

  async function attempt(task: () => Promise<unknown>): Promise<void> {
    setBusy(true);
    setProblem('');
    await task().catch(({ code, message }: HubError) => code !== 'cancelled' && setProblem(message));
    setBusy(false);
  }

  async function suggest(): Promise<void> {
    const suggestion = await props.hub.call('save.suggest', optionsFor(choice.form));
    for (const field of ['title', 'folder'] as const)
      if (!edited.has(field)) setChoice(field, suggestion[field]);
    setChoice({
      form: suggestion.format ?? suggestion.type ?? '',
      copiedAt: choice.copiedAt || suggestion.copiedAt,
    });
  }

  function edit(field: 'title' | 'folder', value: string): void {
    edited.add(field);
    setChoice(field, value);
  }

  async function save(): Promise<void> {
    const { form, ...rest } = choice;
    await props.hub.call('save.clipboard', { ...rest, ...optionsFor(form) });
    dialog?.close();
  }

  onMount(async () => {
    dialog?.showModal();
    await attempt(suggest);
    name?.select();
  });

  return (
    <dialog
      ref={dialog}
      class="save-as"
      aria-labelledby="save-as-heading"
      onClose={() => props.hub.showSurface(undefined)}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void attempt(save);
        }}
      >
        <h2 id="save-as-heading">Save as</h2>
        <label for="save-name">Name</label>
        <input
          id="save-name"
          ref={name}
          required
          maxLength={200}
          value={choice.title}
          onInput={({ currentTarget }) => edit('title', currentTarget.value)}
        />
        <Show when={choice.form}>
          <label for="save-type">Type</label>
          <select
            id="save-type"
            onChange={({ currentTarget }) => {
              setChoice('form', currentTarget.value);
              void attempt(suggest);
            }}
          >
            <For each={forms}>
              {([value, label]) => (
                <option value={value} selected={value === choice.form}>
                  {label}
                </option>
              )}
            </For>
          </select>
        </Show>
        <label for="save-folder">Folder</label>
        <span class="with-button">
          <input
            id="save-folder"
            placeholder={`The top of ${props.hub.state()?.space?.name}`}
            value={choice.folder}
            onInput={({ currentTarget }) => edit('folder', currentTarget.value)}
          />
          <button
            type="button"
            class="bordered"
            onClick={() => attempt(async () => edit('folder', await props.hub.call('save.pickFolder', {})))}
          >
            Browse…
          </button>
        </span>
        <footer>
          <p class="error-text" role="alert">
            {problem()}
          </p>
          <button type="button" class="bordered" onClick={() => dialog?.close()}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={busy()}>
            Save
          </button>
        </footer>
      </form>
    </dialog>
  );
}
