import { createEffect, createSignal, For, type JSX, onCleanup, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import type { Model } from '#core/protocol/methods/chat.ts';
import type { ProfileView } from '#core/providers/profile.ts';
import { type VendorName, vendors } from '#core/providers/vendors.ts';
import { plural } from '#core/text/measures.ts';
import { ConfirmButton } from '../components/confirm-button.tsx';
import { keepDraft } from '../components/form-draft.ts';
import type { Hub } from '../connection/hub.ts';
import { RemoveDialog } from './remove-dialog.tsx';

interface FormProps {
  hub: Hub;
  vendor: VendorName;
  /** Absent until a new profile has been saved. */
  profile?: ProfileView;
  /** The names of the vendor's profiles. */
  taken: string[];
  saved(name: string): void;
  removed(): void;
}

const keyStates: Record<ProfileView['key'], string> = {
  keyring: 'Stored in the system keyring',
  variable: 'Taken from the variable',
  missing: 'Goes to the system keyring',
  none: 'Only if the server asks for one',
};

export function ProfileForm(props: FormProps): JSX.Element {
  const { hub, vendor } = props;
  const preset = {
    ...vendors[vendor],
    name: props.taken.length > 0 ? '' : 'default',
    model: '',
    vision: false,
  };
  const { name, baseUrl, model, contextTokens, vision, keyVariable } = props.profile ?? preset;
  const [fields, setFields] = createStore({
    name,
    baseUrl,
    model,
    contextTokens,
    vision,
    keyVariable,
    key: '',
  });
  const [models, setModels] = createSignal<Model[]>([]);
  const [outcome, setOutcome] = createSignal<{ message: string; failed?: true; busy?: true }>();
  const [removing, setRemoving] = createSignal(false);
  let form!: HTMLFormElement;
  const sent = keepDraft(
    hub,
    () => form,
    () => `The profile ${props.profile?.label ?? `for ${vendors[vendor].label}`}`,
  );
  let running = new AbortController();
  onCleanup(() => running.abort());

  /** Saves first, so that what is listed or tested is what the form shows. */
  async function saveThen(
    waiting: string,
    next: (id: string, signal: AbortSignal) => Promise<string>,
    key?: '',
  ): Promise<void> {
    if (!form.reportValidity()) return;
    running.abort();
    running = new AbortController();
    const { signal } = running;
    setOutcome({ message: waiting, busy: true });
    try {
      if (
        !props.profile &&
        props.taken.some((other) => other.toLowerCase() === fields.name.trim().toLowerCase())
      )
        throw new Error('The vendor has a profile of that name. Choose another.');
      const saved = await hub.call('provider.save', {
        ...fields,
        vendor,
        key: key ?? (fields.key.trim() || undefined),
      });
      if (signal.aborted) return;
      setFields({ key: '', baseUrl: saved.baseUrl });
      props.saved(saved.name);
      sent();
      setOutcome({ message: await next(saved.id, signal) });
    } catch (error) {
      if (!signal.aborted) setOutcome({ message: (error as Error).message, failed: true });
    }
  }

  const list = (): Promise<void> =>
    saveThen('Asking for the models…', async (profile, signal) => {
      const { length } = setModels(await hub.call('provider.models', { profile }, { signal }));
      return length > 0
        ? `${plural(length, 'model')} found. Choose one, and save.`
        : 'The server has no model yet.';
    });
  const test = (): Promise<void> =>
    saveThen('Testing…', async (profile, signal) => {
      const { recipient, ms } = await hub.call('provider.test', { profile }, { signal });
      return `It works. Answered in ${ms} ms: ${recipient}.`;
    });

  function chooseModel(id: string): void {
    const known = models().find((other) => other.id === id);
    setFields({
      model: id,
      contextTokens: known?.contextTokens ?? fields.contextTokens,
      vision: known?.vision ?? fields.vision,
    });
  }
  const text = (
    key: 'name' | 'baseUrl' | 'model' | 'keyVariable' | 'key',
  ): JSX.InputHTMLAttributes<HTMLInputElement> => ({
    id: `profile-${key}`,
    value: fields[key],
    spellcheck: false,
    autocomplete: 'off',
    onInput: ({ currentTarget }) => setFields(key, currentTarget.value),
  });

  return (
    <>
      <form
        ref={form}
        class="provider"
        onSubmit={(event) => {
          event.preventDefault();
          void saveThen('Saving…', async () => 'Saved.');
        }}
      >
        <Show when={!props.profile}>
          <label for="profile-name">Name</label>
          <input {...text('name')} required maxLength={40} />
        </Show>
        <label for="profile-baseUrl">Address</label>
        <input {...text('baseUrl')} type="url" required placeholder="https://example.org/v1" />
        <label for="profile-key">Key</label>
        <span class="with-button">
          <input
            {...text('key')}
            type="password"
            placeholder={keyStates[props.profile?.key ?? (preset.keyVariable ? 'missing' : 'none')]}
          />
          <Show when={props.profile?.key === 'keyring'}>
            <ConfirmButton
              label="Erase…"
              question="Erase the key"
              run={() => saveThen('Erasing…', async () => 'The key is erased.', '')}
            />
          </Show>
        </span>
        <label for="profile-keyVariable">Or its variable</label>
        <input {...text('keyVariable')} />
        <label for="profile-model">Model</label>
        <span class="with-button">
          <Show when={models().length > 0} fallback={<input {...text('model')} />}>
            <select id="profile-model" onChange={({ currentTarget }) => chooseModel(currentTarget.value)}>
              <For each={[...new Set([fields.model, ...models().map(({ id }) => id)])].sort()}>
                {(id) => (
                  <option value={id} selected={id === fields.model}>
                    {id || 'Choose one'}
                  </option>
                )}
              </For>
            </select>
          </Show>
          <button type="button" class="bordered" onClick={list}>
            List models
          </button>
        </span>
        <label for="profile-context">Context, in tokens</label>
        <input
          id="profile-context"
          type="number"
          required
          min={1024}
          title="A longer document is narrowed to the passages that match the question."
          value={fields.contextTokens}
          onChange={({ currentTarget }) => setFields('contextTokens', currentTarget.valueAsNumber)}
        />
        <label class="tick">
          <input
            type="checkbox"
            checked={fields.vision}
            onChange={({ currentTarget }) => setFields('vision', currentTarget.checked)}
          />
          The model reads pictures, so cloud OCR may use it
        </label>
        <footer>
          <Show when={props.profile}>
            <button type="button" onClick={() => setRemoving(true)}>
              Remove…
            </button>
          </Show>
          <button type="button" class="bordered" onClick={test}>
            Save and test
          </button>
          <button type="submit" class="primary">
            Save
          </button>
        </footer>
        <p
          role="status"
          classList={{ 'error-text': outcome()?.failed, muted: outcome()?.busy }}
          ref={(line) => createEffect(() => outcome() && line.scrollIntoView({ block: 'nearest' }))}
        >
          {outcome()?.message}
        </p>
      </form>
      <Show when={removing() && props.profile} keyed>
        {(profile) => (
          <RemoveDialog
            hub={hub}
            profile={profile}
            removed={() => {
              sent();
              props.removed();
            }}
            done={() => setRemoving(false)}
          />
        )}
      </Show>
    </>
  );
}
