import { createSignal, For, type JSX, onMount, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { fileTypes } from '#core/detection/types.ts';
import type { HubError } from '#core/errors.ts';
import type { Surface } from '#core/protocol/state.ts';
import { typeNamedBy } from '#core/saving/form.ts';
import type { SaveOptions } from '#core/saving/options.ts';
import { plural } from '#core/text/measures.ts';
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

const pageExtensions: Record<string, string> = { reader: 'html', markdown: 'md' };

function optionsFor(form: string): Pick<SaveOptions, 'type' | 'format'> {
  return form === 'reader' || form === 'markdown' ? { format: form } : { type: form || undefined };
}

/** The form that a name's extension asks for, unless the chosen form has that extension already. */
function formNamedBy(title: string, chosen: string): string {
  const extension = typeNamedBy(title)?.extension.slice(1);
  return !extension || extension === pageExtensions[chosen] ? chosen : extension;
}

/** Lets the user choose the name, the type and the folder of one save: of the copy that it opened on, or of a collection. */
export function SaveAs(props: { hub: Hub; surface: Extract<Surface, { name: 'save-as' }> }): JSX.Element {
  const { collection, copiedAt } = props.surface;
  const [choice, setChoice] = createStore({ title: '', form: '', folder: '' });
  const offered = collection ? forms.filter(([form]) => form in pageExtensions) : forms;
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
    const suggestion: SaveOptions & { title: string; folder: string } = collection
      ? { ...collection, ...(choice.form && optionsFor(choice.form)) }
      : await props.hub.call('save.suggest', { copiedAt, ...optionsFor(choice.form) });
    for (const field of ['title', 'folder'] as const)
      if (!edited.has(field)) setChoice(field, suggestion[field]);
    setChoice('form', suggestion.format ?? suggestion.type ?? '');
  }

  /** The type and a typed extension follow each other, so that the dialog never shows two that differ. */
  function rename(title: string): void {
    edit('title', title);
    const named = formNamedBy(title, choice.form);
    const form = offered.find(([value]) => named === (collection ? pageExtensions[value] : value))?.[0];
    if (choice.form && form) setChoice('form', form);
  }

  function retype(form: string): void {
    if (edited.has('title') && typeNamedBy(choice.title))
      setChoice('title', choice.title.trim().replace(/[^.]+$/, pageExtensions[form] ?? form));
    setChoice('form', form);
    void attempt(suggest);
  }

  function edit(field: 'title' | 'folder', value: string): void {
    edited.add(field);
    setChoice(field, value);
  }

  async function save(): Promise<void> {
    const where = { title: choice.title, folder: choice.folder.trim() };
    const { type, format } = optionsFor(choice.form);
    if (collection) await props.hub.call('collection.save', { ...where, format, first: collection.count });
    else await props.hub.call('save.clipboard', { ...where, type, format, copiedAt });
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
        <h2 id="save-as-heading">
          {collection
            ? `Save ${plural(collection.count, 'collected copy', 'collected copies')} as`
            : 'Save as'}
        </h2>
        <label for="save-name">Name</label>
        <input
          id="save-name"
          ref={name}
          required
          maxLength={200}
          value={choice.title}
          onInput={({ currentTarget }) => rename(currentTarget.value)}
        />
        <Show when={choice.form}>
          <label for="save-type">Type</label>
          <select id="save-type" onChange={({ currentTarget }) => retype(currentTarget.value)}>
            <For each={offered}>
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
