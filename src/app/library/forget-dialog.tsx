import { createSignal, For, type JSX, Show } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import { plural } from '#core/text/measures.ts';
import { Dialog } from '../components/dialog.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';

const maxListed = 5;

export function ForgetDialog({ hub, hit, done }: { hub: Hub; hit: Hit; done(): void }): JSX.Element {
  const found = createQuery(() => () => hub.call('entry.twins', { id: hit.id }));
  const twins = (): Hit[] => found().value ?? [];
  const [takesTwins, setTakesTwins] = createSignal(false);

  const run = (): unknown =>
    hub.call('entry.forget', { id: hit.id, confirm: true, twins: takesTwins() }).then(
      ({ keptTwins: { length } }) =>
        hub.showNotice(
          length > 0
            ? {
                level: 'warning',
                title: 'Forgotten in part',
                message: `The same content is still listed in ${plural(length, 'save')}.`,
              }
            : { level: 'info', title: 'Forgotten', message: 'The entry is erased.' },
        ),
      hub.notifyFailure('Not forgotten'),
    );

  return (
    <Dialog title="Forget this entry?" action={{ label: 'Forget', class: 'dangerous', run }} done={done}>
      <p class="truncated" dir="auto">
        {hit.title}
      </p>
      <Show when={twins().length > 0}>
        <div>
          The same content is also saved as:
          <For each={twins().slice(0, maxListed)}>
            {({ title, files }) => (
              <p class="truncated muted" dir="auto" title={files[0]}>
                {title} · {files[0]}
              </p>
            )}
          </For>
        </div>
        <label class="twins">
          <input type="checkbox" onChange={({ currentTarget }) => setTakesTwins(currentTarget.checked)} />
          Forget {twins().length > 1 ? `those ${twins().length} saves` : 'that save'} too
        </label>
      </Show>
      <p class="muted">
        {found().value && (twins().length === 0 || takesTwins())
          ? 'It is erased from history and search for good.'
          : `This entry is erased${twins().length > 0 ? ', but search still finds its content' : ''}.`}
        <Show when={hit.files.length > 0 || takesTwins()}> Saved files stay in the space.</Show>
      </p>
    </Dialog>
  );
}
