import { createComputed, createEffect, createSignal, For, type JSX } from 'solid-js';
import { createStore, reconcile } from 'solid-js/store';
import type { HubError } from '#core/errors.ts';
import type { Space } from '#core/protocol/state.ts';
import type { SaveFormat } from '#core/saving/options.ts';
import { ErrorText } from '../components/error-text.tsx';
import { keepDraft } from '../components/form-draft.ts';
import { Icon } from '../components/icon.tsx';
import { whilePending } from '../components/pending-change.ts';
import type { Hub } from '../connection/hub.ts';

const formats: Record<SaveFormat, string> = {
  text: 'Plain text',
  reader: 'Reader page',
  markdown: 'Markdown',
};

export function Spaces(props: { hub: Hub; creating: boolean }): JSX.Element {
  const { hub } = props;
  // Spaces are reconciled by id, so that a control keeps the focus when its space changes.
  const [spaces, setSpaces] = createStore<Space[]>([]);
  createComputed(() => setSpaces(reconcile(structuredClone(hub.state()?.spaces ?? []))));

  function showActive(): void {
    for (const radio of document.querySelectorAll<HTMLInputElement>('input[type=radio][name=space]'))
      radio.checked = radio.value === hub.state()?.space?.id;
  }

  return (
    <>
      <For each={spaces}>
        {(space) => (
          <div class="field space">
            <label>
              <input
                type="radio"
                name="space"
                checked={space.active}
                value={space.id}
                onChange={({ currentTarget }) =>
                  whilePending(currentTarget, hub.call('space.use', { id: space.id }), showActive).catch(
                    hub.notifyFailure('Not switched'),
                  )
                }
              />
              <span class="truncated" dir="auto">
                {space.name}
                {space.offline && ' (offline)'}
              </span>
              <span class="muted truncated" title={space.root}>
                {space.root}
              </span>
            </label>
            <select
              aria-label={`Default format of ${space.name}`}
              title="What text is saved as"
              onChange={({ currentTarget: list }) =>
                whilePending(
                  list,
                  hub.call('space.setFormat', { id: space.id, format: list.value as SaveFormat }),
                  () => {
                    list.value = space.format;
                  },
                ).catch(hub.notifyFailure('Not changed'))
              }
            >
              <For each={Object.entries(formats)}>
                {([format, label]) => (
                  <option value={format} selected={format === space.format}>
                    {label}
                  </option>
                )}
              </For>
            </select>
            <button
              type="button"
              aria-label={`Remove ${space.name}`}
              title="Remove from this list. Its files stay."
              disabled={space.active}
              onClick={() =>
                hub.call('space.remove', { id: space.id }).catch(hub.notifyFailure('Not removed'))
              }
            >
              <Icon name="dismiss" />
            </button>
            <label class="sharing">
              <input
                type="checkbox"
                aria-label={`Keep titles and addresses in the folder of ${space.name}`}
                aria-describedby="sharing-hint"
                checked={space.sharing}
                onChange={({ currentTarget: tick }) =>
                  whilePending(tick, hub.call('space.setSharing', { id: space.id, on: tick.checked }), () => {
                    tick.checked = space.sharing;
                  }).catch(hub.notifyFailure('Not changed'))
                }
              />
              Keep titles and addresses in the folder
            </label>
          </div>
        )}
      </For>
      <p id="sharing-hint" class="muted">
        Hidden records in a space's folder tell your other machines where each save came from. Anyone who
        shares the folder can read them. History is never in them.
      </p>
      <NewSpace hub={hub} focused={props.creating} />
    </>
  );
}

function NewSpace(props: { hub: Hub; focused: boolean }): JSX.Element {
  const { hub } = props;
  const [name, setName] = createSignal('');
  const [root, setRoot] = createSignal('');
  const [problem, setProblem] = createSignal('');
  const report = ({ code, message }: HubError): unknown => code !== 'cancelled' && setProblem(message);
  let nameBox: HTMLInputElement | undefined;
  let form!: HTMLFormElement;
  const sent = keepDraft(
    hub,
    () => form,
    () => 'The new space',
  );
  createEffect(() => props.focused && nameBox?.focus());

  async function create(): Promise<void> {
    const space = await hub.call('space.create', {
      name: name(),
      root: root().trim() || undefined,
      use: true,
    });
    sent();
    for (const clear of [setName, setRoot, setProblem]) clear('');
    hub.showNotice({ level: 'info', title: 'Space created', message: `Saves now go to ${space.name}.` });
  }

  return (
    <form
      ref={form}
      class="new-space"
      onSubmit={(event) => {
        event.preventDefault();
        create().catch(report);
      }}
    >
      <h3>New space</h3>
      <label for="space-name">Name</label>
      <input
        id="space-name"
        ref={nameBox}
        required
        pattern=".*\S.*"
        maxLength={100}
        value={name()}
        onInput={({ currentTarget }) => setName(currentTarget.value)}
      />
      <label for="space-root">Folder</label>
      <span class="with-button">
        <input
          id="space-root"
          placeholder="Beside the first space"
          value={root()}
          onInput={({ currentTarget }) => setRoot(currentTarget.value)}
        />
        <button
          type="button"
          class="bordered"
          onClick={() => hub.call('save.pickFolder', {}).then(setRoot, report)}
        >
          Browse…
        </button>
      </span>
      <ErrorText message={problem()} />
      <button type="submit" class="primary">
        Create
      </button>
    </form>
  );
}
