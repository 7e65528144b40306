import { createSignal, For, type JSX, Show } from 'solid-js';
import type { UpdateOutcome } from '#core/protocol/methods/updates.ts';
import { describeOutcome } from '#core/updates/wording.ts';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { Task } from '../evidence/task.tsx';
import { Form } from '../settings/form.tsx';
import './updates.css';

export function UpdatesPage({ hub }: { hub: Hub }): JSX.Element {
  const query = createQuery(() => hub.state() && (() => hub.call('update.status', {})));
  const [found, setFound] = createSignal<UpdateOutcome>();
  const status = (): ReturnType<typeof query>['value'] => query().value;
  const isAgreed = (): boolean => status()?.mode === 'automatic' || status()?.mode === 'manual';
  const isReady = (): boolean => status()?.news.some(({ kind }) => kind === 'ready') ?? false;
  const agree = (): unknown =>
    hub
      .call('config.set', { key: 'updates.mode', value: 'automatic' })
      .catch(hub.notifyFailure('Not changed'));
  const restart = (): unknown => hub.call('update.restart', {}).catch(hub.notifyFailure('Not restarted'));

  function lastCheck(): string {
    const { checkedAt, problem, host } = status() ?? {};
    return (
      problem ??
      (checkedAt ? `Asked ${host} on ${new Date(checkedAt).toLocaleString()}.` : 'Not checked yet.')
    );
  }

  return (
    <Show when={status()}>
      <Show
        when={isAgreed() && !status()?.unavailable}
        fallback={
          <div class="field">
            <div>
              SmrtHub {status()?.version}
              <p class="muted">{status()?.unavailable}</p>
            </div>
          </div>
        }
      >
        <Task
          label={`SmrtHub ${status()?.version}`}
          hint={lastCheck()}
          button="Check now"
          run={async (options) => {
            const outcome = setFound(await hub.call('update.check', {}, options));
            // The rows below tell of a newer version.
            return outcome.status === 'current' ? [describeOutcome(outcome)] : [];
          }}
        />
        <Show when={found()?.status === 'available' && !isReady() && found()}>
          {(outcome) => (
            <div class="release-notes">
              <Task
                label={describeOutcome(outcome())}
                hint={outcome().notes ?? ''}
                button="Download"
                run={(options) => hub.call('update.download', {}, options).then(() => [])}
              />
            </div>
          )}
        </Show>
      </Show>
      <For each={status()?.news}>
        {({ kind, title, detail }) => (
          <div class="field release-notes">
            <div>
              {title}
              <p class="muted">{detail}</p>
            </div>
            <Show when={kind === 'offer' || kind === 'ready'}>
              <button type="button" class="bordered" onClick={kind === 'offer' ? agree : restart}>
                {kind === 'offer' ? 'Agree' : 'Restart now'}
              </button>
            </Show>
          </div>
        )}
      </For>
      <Show when={!status()?.unavailable}>
        <Form hub={hub} page="updates" />
      </Show>
    </Show>
  );
}
