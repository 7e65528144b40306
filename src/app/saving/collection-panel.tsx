import { For, type JSX, Show } from 'solid-js';
import { plural } from '#core/text/measures.ts';
import { ConfirmButton } from '../components/confirm-button.tsx';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import './saving.css';

export function CollectionPanel(props: { hub: Hub }): JSX.Element {
  const discard = (): unknown => props.hub.run('discard-collection');
  return (
    <Show when={props.hub.state()?.collection}>
      {(collection) => (
        <section class="panel collecting" aria-label="Collection">
          <header>
            <strong>
              {collection().items.length > 0
                ? `${plural(collection().items.length, 'copy', 'copies')} collected`
                : 'Collecting: copy something'}
            </strong>
            <Show
              when={collection().items.length > 0}
              fallback={
                <button type="button" onClick={discard}>
                  Stop
                </button>
              }
            >
              <ConfirmButton label="Discard" question="Discard it" run={discard} />
            </Show>
          </header>
          <ol>
            <For each={collection().items}>
              {(item, index) => (
                <li>
                  <Icon name={item.type === 'files' ? 'file' : item.type} />
                  <span class="truncated" dir="auto">
                    {item.title}
                  </span>
                  <button
                    type="button"
                    aria-label={`Leave out ${item.title}`}
                    onClick={() =>
                      props.hub
                        .call('collection.remove', { index: index() })
                        .catch(props.hub.notifyFailure('Not left out'))
                    }
                  >
                    <Icon name="dismiss" />
                  </button>
                </li>
              )}
            </For>
          </ol>
        </section>
      )}
    </Show>
  );
}
