import { type JSX, Show } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import { Dialog } from '../components/dialog.tsx';
import type { Hub } from '../connection/hub.ts';

export function ForgetDialog({ hub, hit, done }: { hub: Hub; hit: Hit; done(): void }): JSX.Element {
  const run = (): unknown =>
    hub
      .call('entry.forget', { id: hit.id, confirm: true })
      .then(
        () => hub.showNotice({ level: 'info', title: 'Forgotten', message: 'The entry is erased.' }),
        hub.notifyFailure('Not forgotten'),
      );

  return (
    <Dialog title="Forget this entry?" action={{ label: 'Forget', class: 'dangerous', run }} done={done}>
      <p class="truncated" dir="auto">
        {hit.title}
      </p>
      <p class="muted">
        It is erased from history and search for good.
        <Show when={hit.files.length > 0}> Its file stays in the space.</Show>
      </p>
    </Dialog>
  );
}
