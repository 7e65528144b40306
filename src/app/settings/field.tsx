import { createSignal, createUniqueId, For, type JSX, Match, Show, Switch } from 'solid-js';
import type { SettingRow } from '#core/protocol/methods/configuration.ts';
import type { Hub } from '../connection/hub.ts';
import { profileChoices } from '../providers/profiles.ts';
import type { FieldSpec } from './forms.ts';

/** One setting, saved on change. A rejected value stays in the field, with the reason under it. */
export function Field(props: { hub: Hub; spec: FieldSpec; row: SettingRow }): JSX.Element {
  const { key, label, hint, profiles, long, unit = 1 } = props.spec;
  const choices = profiles
    ? profileChoices(props.hub, profiles, () => String(props.row.value))
    : () => props.spec.choices;
  const id = createUniqueId();
  const [problem, setProblem] = createSignal('');
  const value = (): unknown => props.row.value;
  const isOverridden = (): boolean => !['default', 'file'].includes(props.row.origin);
  const shared = (): { id: string; disabled: boolean } & JSX.AriaAttributes => ({
    id,
    disabled: isOverridden(),
    'aria-describedby': `${id}-hint`,
    'aria-invalid': problem() !== '',
  });

  function store(wanted: unknown): void {
    props.hub.call('config.set', { key, value: wanted }).then(
      () => setProblem(''),
      ({ message }: Error) => setProblem(message),
    );
  }

  return (
    <div class="field">
      <div>
        <label for={id}>{label}</label>
        <p id={`${id}-hint`} class="muted">
          {isOverridden() ? 'A variable or a flag has set this.' : hint}
        </p>
      </div>
      <Switch
        fallback={
          <input
            {...shared()}
            class="wide"
            spellcheck={false}
            value={String(value())}
            onChange={({ currentTarget }) => store(currentTarget.value)}
          />
        }
      >
        <Match when={typeof value() === 'boolean'}>
          <input
            {...shared()}
            type="checkbox"
            checked={value() === true}
            onChange={({ currentTarget }) => store(currentTarget.checked)}
          />
        </Match>
        <Match when={typeof value() === 'number'}>
          <input
            {...shared()}
            type="number"
            step="any"
            value={Number((Number(value()) / unit).toPrecision(7))}
            onChange={({ currentTarget: { valueAsNumber, value: typed } }) =>
              store(typed === '' ? undefined : Math.round(valueAsNumber * unit))
            }
          />
        </Match>
        <Match when={long}>
          <textarea
            {...shared()}
            class="wide"
            rows={4}
            value={String(value())}
            onChange={({ currentTarget }) => store(currentTarget.value)}
          />
        </Match>
        <Match when={choices()}>
          <select {...shared()} onChange={({ currentTarget }) => store(currentTarget.value)}>
            <For each={Object.entries(choices() ?? {})}>
              {([choice, words]) => (
                <option value={choice} selected={choice === value()}>
                  {words}
                </option>
              )}
            </For>
          </select>
        </Match>
        <Match when={Array.isArray(value())}>
          <textarea
            {...shared()}
            class="wide"
            rows={4}
            spellcheck={false}
            value={(value() as string[]).join('\n')}
            onChange={({ currentTarget }) =>
              store(currentTarget.value.split('\n').filter((line) => line.trim()))
            }
          />
        </Match>
      </Switch>
      <Show when={problem()}>
        <p class="error-text wide" role="alert">
          {problem()}
        </p>
      </Show>
    </div>
  );
}
