import { createEffect, createSignal, For, type JSX, on, Show } from 'solid-js';
import { Empty, Loading } from '../components/empty.tsx';
import { Icon } from '../components/icon.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';

export function Status(props: { hub: Hub }): JSX.Element {
  const { hub } = props;
  const [round, setRound] = createSignal(0);
  let log: HTMLElement | undefined;
  const report = createQuery(() => {
    round();
    hub.state();
    return async () => {
      const [status, checks, lines] = await Promise.all([
        hub.call('hub.status', {}),
        hub.call('hub.doctor', {}),
        hub.call('hub.logs', {}),
      ]);
      return { status, checks, lines };
    };
  });
  createEffect(on(report, () => log?.scrollTo(0, log.scrollHeight)));

  return (
    <Show
      when={report().value}
      fallback={
        report().error ? (
          <Empty icon="warning" title="The hub does not answer">
            {report().error}
          </Empty>
        ) : (
          <Loading />
        )
      }
    >
      {(known) => (
        <>
          <div class="field">
            <span>
              SmrtHub {known().status.version}, running for {Math.floor(known().status.uptimeSeconds / 60)}{' '}
              min
            </span>
            <button type="button" class="bordered" onClick={() => setRound(round() + 1)}>
              Check again
            </button>
          </div>
          <ul class="checks" aria-label="Components">
            <For each={known().checks}>
              {({ name, status, detail, fix }) => (
                <li class={status}>
                  <Icon name={status} />
                  <b>{name}</b>
                  <span>
                    <span class="visually-hidden">{status}: </span>
                    {detail} {fix?.split('\n', 1)}
                    <Show when={fix?.split('\n').slice(1).join('\n')}>
                      {(lines) => (
                        <Scroller label="Lines to copy" class="log">
                          <pre>{lines()}</pre>
                        </Scroller>
                      )}
                    </Show>
                  </span>
                </li>
              )}
            </For>
          </ul>
          <h3>Recent log lines</h3>
          <Scroller ref={log} label="Recent log lines" class="log">
            <pre>{known().lines.join('\n')}</pre>
          </Scroller>
        </>
      )}
    </Show>
  );
}
