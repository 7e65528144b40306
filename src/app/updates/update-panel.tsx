import { type JSX, Show } from 'solid-js';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';

/** One line of news about updates, which stays until it is dismissed. */
export function UpdatePanel({ hub }: { hub: Hub }): JSX.Element {
  const dismiss = (): unknown => hub.call('update.dismiss', {}).catch(hub.notifyFailure('Not dismissed'));
  return (
    <Show when={hub.state()?.update}>
      {(news) => (
        <section class="panel queue" aria-label="Update">
          <strong>{news().title}</strong>
          <span class="truncated muted">{news().kind === 'updated' ? news().detail : ''}</span>
          <Show when={news().kind === 'ready'}>
            <button
              type="button"
              onClick={() => hub.call('update.restart', {}).catch(hub.notifyFailure('Not restarted'))}
            >
              Restart
            </button>
          </Show>
          <button type="button" onClick={() => hub.showSurface({ name: 'settings', page: 'updates' })}>
            {news().kind === 'offer' ? 'Choose…' : 'Details'}
          </button>
          <button type="button" aria-label="Dismiss the news" onClick={dismiss}>
            <Icon name="dismiss" />
          </button>
        </section>
      )}
    </Show>
  );
}
