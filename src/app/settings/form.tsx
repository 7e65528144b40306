import { createEffect, For, type JSX, Show } from 'solid-js';
import { createStore, reconcile } from 'solid-js/store';
import type { SettingRow } from '#core/protocol/methods/configuration.ts';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { Field } from './field.tsx';
import { forms } from './forms.ts';
import type { PageName } from './pages.ts';

export function Form(props: { hub: Hub; page: PageName }): JSX.Element {
  // The state is pushed after every change to a setting, whoever made it.
  const listed = createQuery(() => props.hub.state() && (() => props.hub.call('config.list', {})));
  // Only changed values update their fields, so that a state push does not overwrite what is being typed.
  const [rows, setRows] = createStore<Record<string, SettingRow>>({});
  createEffect(() => {
    const settings = listed().value?.settings;
    if (settings) setRows(reconcile(Object.fromEntries(settings.map((row) => [row.key, row]))));
  });
  return (
    <For each={forms[props.page]}>
      {(spec) => (
        <Show when={rows[spec.key]}>
          {(row) => (
            <Field
              hub={props.hub}
              spec={spec}
              row={row()}
              changed={(stored) => setRows(spec.key, reconcile(stored))}
            />
          )}
        </Show>
      )}
    </For>
  );
}
