import { createSignal, For, type JSX, Show } from 'solid-js';
import type { Check } from '#core/protocol/state.ts';
import { Icon } from '../components/icon.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import './checks.css';

/** Lists health checks, with a button for each that SmrtHub can fix itself. */
export function Checks(props: { hub: Hub; label: string; checks: Check[] }): JSX.Element {
  const [isFixing, setFixing] = createSignal(false);

  async function fix(check: string): Promise<void> {
    setFixing(true);
    await props.hub
      .call('hub.remedy', { check })
      .then(
        ({ message }) => props.hub.showNotice({ level: 'info', title: 'Done', message }),
        props.hub.notifyFailure('Not fixed'),
      );
    setFixing(false);
  }

  return (
    <ul class="checks" aria-label={props.label}>
      <For each={props.checks}>
        {({ name, status, detail, fix: advice, remedy }) => (
          <li class={status}>
            <Icon name={status} />
            <strong>{name}</strong>
            <span>
              <span class="visually-hidden">{status}: </span>
              {detail} {advice?.split('\n', 1)}
              <Show when={advice?.split('\n').slice(1).join('\n')}>
                {(lines) => (
                  <Scroller label="Lines to copy" class="log">
                    <pre>{lines()}</pre>
                  </Scroller>
                )}
              </Show>
              <Show when={remedy}>
                <button type="button" class="bordered" disabled={isFixing()} onClick={() => fix(name)}>
                  {remedy}
                </button>
              </Show>
            </span>
          </li>
        )}
      </For>
    </ul>
  );
}
