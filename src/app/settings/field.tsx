import { createUniqueId, For, type JSX, Match, Show, Switch } from 'solid-js';
import { formatBytes } from '#core/text/measures.ts';
import { whilePending } from '../components/pending-change.ts';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { profileChoices } from '../providers/profiles.ts';
import { createEditing, type FieldProps } from './editing.ts';

/** One setting. Typed text is stored on Enter or on leaving the field, and Esc cancels it. */
export function Field(props: FieldProps): JSX.Element {
  const { label, hint, profiles, long, unit = 1 } = props.spec;
  const choices = profiles
    ? profileChoices(props.hub, profiles, () => String(props.row.value))
    : () => props.spec.choices;
  const id = createUniqueId();
  const editing = createEditing(props);
  const value = (): unknown => props.row.value;
  const isOverridden = (): boolean => !['default', 'file'].includes(props.row.origin);
  const shared = (): { id: string; disabled: boolean } & JSX.AriaAttributes => ({
    id,
    disabled: isOverridden(),
    'aria-describedby': `${id}-hint`,
    'aria-invalid': editing.problem() !== undefined,
  });
  // A refusal is shown under the field, so it needs no handling here.
  const choose = (control: HTMLElement, chosen: unknown, revert: () => void): void =>
    void whilePending(control, editing.store(chosen), revert).catch(() => {});

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'Enter' && event.target instanceof HTMLInputElement) void editing.commit();
    else if (event.key === 'Escape' && editing.cancel()) event.preventDefault();
  }

  return (
    <div class="field">
      <div>
        <label for={id}>{label}</label>
        <p id={`${id}-hint`} class="muted">
          {isOverridden() ? 'A variable or a flag has set this.' : hint}
          <Show when={props.spec.key === 'history.maxBytes'}>
            <HistorySize hub={props.hub} />
          </Show>
        </p>
      </div>
      <Switch
        fallback={
          <input
            {...shared()}
            class={typeof value() === 'number' ? 'number' : 'wide'}
            inputMode={typeof value() === 'number' ? 'decimal' : undefined}
            spellcheck={false}
            value={editing.text()}
            onInput={({ currentTarget }) => editing.type(currentTarget.value)}
            onKeyDown={onKeyDown}
            onBlur={editing.commit}
          />
        }
      >
        <Match when={typeof value() === 'boolean'}>
          <input
            {...shared()}
            type="checkbox"
            checked={value() === true}
            onChange={({ currentTarget: tick }) =>
              choose(tick, tick.checked, () => {
                tick.checked = value() === true;
              })
            }
          />
        </Match>
        <Match when={choices()}>
          <select
            {...shared()}
            onChange={({ currentTarget: list }) =>
              choose(list, list.value, () => {
                list.value = String(value());
              })
            }
          >
            <For each={Object.entries(choices() ?? {})}>
              {([choice, words]) => (
                <option value={choice} selected={choice === value()}>
                  {words}
                </option>
              )}
            </For>
          </select>
        </Match>
        <Match when={long || Array.isArray(value())}>
          <textarea
            {...shared()}
            class="wide"
            rows={4}
            spellcheck={long === true}
            value={editing.text()}
            onInput={({ currentTarget }) => editing.type(currentTarget.value)}
            onKeyDown={onKeyDown}
            onBlur={editing.commit}
          />
        </Match>
      </Switch>
      <Show when={editing.problem()}>
        <p class="error-text wide" role="alert">
          {editing.problem()}
        </p>
      </Show>
      <Show when={editing.note()}>
        <p class="muted wide" role="status">
          {editing.note()}
        </p>
      </Show>
      <Show when={props.row.waiting}>
        {(waiting) => (
          <p class="wide waiting" role="status">
            It was lowered outside this window, so {Number((waiting().inForce / unit).toPrecision(7))} applies
            until {new Date(waiting().until).toLocaleDateString(undefined, { dateStyle: 'medium' })}.
            <Show when={!isOverridden()}>
              <button type="button" class="bordered" onClick={() => editing.store(value()).catch(() => {})}>
                Apply now
              </button>
            </Show>
          </p>
        )}
      </Show>
    </div>
  );
}

function HistorySize({ hub }: { hub: Hub }): JSX.Element {
  const size = createQuery(() => {
    hub.revision();
    return () => hub.call('history.size', {});
  }, 100);
  return <Show when={size().value}>{(value) => <> {formatBytes(value().bytes)} in use.</>}</Show>;
}
