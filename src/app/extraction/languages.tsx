import { createSignal, For, type JSX, Show } from 'solid-js';
import type { InstalledLanguage, Job } from '#core/protocol/extraction.ts';
import { ConfirmButton } from '../components/confirm-button.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { uploadFile } from './drop.tsx';

/** The installed OCR languages, and the ways to add one. */
export function Languages({ hub }: { hub: Hub }): JSX.Element {
  const [removals, setRemovals] = createSignal(0);
  const [chosen, choose] = createSignal('');
  const adding = (): Job | undefined => hub.state()?.jobs.find(({ addsLanguage }) => addsLanguage);
  const listed = createQuery(() => {
    removals();
    return hub.state() && !adding() && (() => hub.call('extract.languages', {}));
  });
  let last: ReturnType<typeof listed>['value'];
  // The list stays on show during a download.
  const languages = (): typeof last => (last = listed().value ?? last);
  const add = (params: { code: string } | { path: string }): Promise<unknown> =>
    hub.call('extract.addLanguage', params).then(() => choose(''));
  const complain = hub.notifyFailure('The language was not added');
  const remove = (code: string): unknown =>
    hub
      .call('extract.removeLanguage', { code })
      .then(() => setRemovals(removals() + 1), hub.notifyFailure('Not removed'));
  let picker: HTMLInputElement | undefined;

  return (
    <>
      <For each={languages()?.installed}>
        {(language) => (
          <div class="field">
            <div>
              <span>{language.name}</span>
              <p class="muted">
                {language.code} · {useOf(language)}
              </p>
            </div>
            <Show when={!language.builtIn}>
              <ConfirmButton
                label="Remove"
                question="Remove it?"
                subject={language.name}
                run={() => remove(language.code)}
              />
            </Show>
          </div>
        )}
      </For>
      <Show when={adding()}>
        {(job) => (
          <div class="field">
            <div>
              <span>{job().title}</span>
              <p class="muted">{job().detail}</p>
            </div>
            <progress aria-label={job().title} max={job().total || 1} value={job().done} />
            <button
              type="button"
              class="bordered"
              onClick={() => hub.run('cancel-extraction', { id: job().id })}
            >
              Cancel
            </button>
          </div>
        )}
      </Show>
      <div class="field">
        <div>
          <label for="new-language">Add a language</label>
        </div>
        <select id="new-language" onChange={({ currentTarget }) => choose(currentTarget.value)}>
          <option value="" selected={chosen() === ''}>
            Choose…
          </option>
          <For each={languages()?.available}>
            {({ code, name }) => (
              <option value={code} selected={chosen() === code}>
                {name}
              </option>
            )}
          </For>
        </select>
        <button
          type="button"
          class="bordered"
          disabled={!chosen() || adding() !== undefined}
          onClick={() => add({ code: chosen() }).catch(complain)}
        >
          Download
        </button>
      </div>
      <div class="field">
        <div>
          <span>Without a network</span>
          <p class="muted">One of Tesseract's models, such as rus.traineddata.</p>
        </div>
        <button type="button" class="bordered" onClick={() => picker?.click()}>
          Add from a file
        </button>
        <input
          ref={picker}
          type="file"
          accept=".traineddata,.gz"
          hidden
          onChange={async ({ currentTarget }) => {
            const [file] = currentTarget.files ?? [];
            if (file)
              await uploadFile(hub, file)
                .then((path) => add({ path }))
                .catch(complain);
            currentTarget.value = '';
          }}
        />
      </div>
    </>
  );
}

function useOf(language: InstalledLanguage): string {
  if (language.default) return 'Always read';
  return language.automatic ? 'Read when a picture is in its script' : 'Read when it is asked for';
}
