import { type JSX, onMount, Show } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import type { Hub } from '../connection/hub.ts';

export function Forget(props: { hub: Hub; hit: Hit; done(): void }): JSX.Element {
  const { hub, hit } = props;
  let dialog!: HTMLDialogElement;
  onMount(() => dialog.showModal());

  function forget(): void {
    dialog.close();
    hub
      .call('entry.forget', { id: hit.id, confirm: true })
      .then(
        () => hub.showNotice({ level: 'info', title: 'Forgotten', message: 'The entry is erased.' }),
        hub.complain('Not forgotten'),
      );
  }

  return (
    <dialog ref={dialog} class="forget" aria-labelledby="forget-heading" onClose={() => props.done()}>
      <h2 id="forget-heading">Forget this entry?</h2>
      <p class="truncated" dir="auto">
        {hit.title}
      </p>
      <p class="muted">
        It is erased from history and search for good.
        <Show when={hit.files.length > 0}> Its file stays in the space.</Show>
      </p>
      <footer>
        <button type="button" class="bordered" onClick={() => dialog.close()}>
          Cancel
        </button>
        <button type="button" class="dangerous" onClick={forget}>
          Forget
        </button>
      </footer>
    </dialog>
  );
}
