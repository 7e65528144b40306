import { type JSX, Show } from 'solid-js';
import type { Hub } from '../connection/hub.ts';

/** Shown while entries wait to be pasted one after another. */
export function QueuePanel({ hub }: { hub: Hub }): JSX.Element {
  return (
    <Show when={hub.state()?.pasteQueue}>
      {(queue) => (
        <section class="panel queue" aria-label="Paste queue">
          <strong>{queue().length} queued</strong>
          <span class="truncated muted" dir="auto">
            {queue().next}
          </span>
          <button type="button" onClick={() => hub.run('paste-next')}>
            Paste next <kbd>{hub.hotkey('paste-next')}</kbd>
          </button>
          <button
            type="button"
            onClick={() => hub.call('queue.set', { ids: [] }).catch(hub.notifyFailure('Not cleared'))}
          >
            Clear
          </button>
        </section>
      )}
    </Show>
  );
}
