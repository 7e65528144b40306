import { createEffect, createSignal, type JSX, on, Show } from 'solid-js';
import { Empty, Loading } from '../components/empty.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { Checks } from './checks.tsx';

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
          <Checks hub={hub} label="Components" checks={known().checks} />
          <h3>Recent log lines</h3>
          <Scroller ref={log} label="Recent log lines" class="log">
            <pre>{known().lines.join('\n')}</pre>
          </Scroller>
        </>
      )}
    </Show>
  );
}
