import { createEffect, createSignal, Index, type JSX, onMount, Show } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import { maxQueryLength } from '#core/search/query.ts';
import type { Hub } from '../connection/hub.ts';
import { Icon } from '../icon.tsx';
import { HitSummary } from './hit.tsx';
import { createSearch, type Results, resultLimit } from './search.ts';
import './library.css';

export function Library(props: { hub: Hub }): JSX.Element {
  const [query, setQuery] = createSignal('');
  const [chosenId, choose] = createSignal<string>();
  const results = createSearch(props.hub, query);
  const hits = (): Hit[] => results()?.hits ?? [];
  // By id, so that a new copy arriving at the top does not move the selection to another entry.
  const selected = (): number =>
    Math.max(
      0,
      hits().findIndex(({ id }) => id === chosenId()),
    );

  createEffect(() => document.getElementById(`hit-${selected()}`)?.scrollIntoView({ block: 'nearest' }));

  let box: HTMLInputElement | undefined;
  onMount(() => box?.focus());
  createEffect(() => {
    const surface = props.hub.surface();
    if (surface?.name !== 'search') return;
    setQuery(surface.query);
    queueMicrotask(() => box?.select());
  });

  function searchWeb(): void {
    props.hub
      .call('web.search', { query: query() })
      .catch(({ message }: Error) => props.hub.showNotice({ level: 'error', title: 'Not opened', message }));
  }

  function copy({ id, title }: Hit): void {
    choose(undefined);
    props.hub.call('entry.copy', { id }).then(
      () => props.hub.showNotice({ level: 'info', title: 'Copied', message: title }),
      ({ message }: Error) => props.hub.showNotice({ level: 'error', title: 'Not copied', message }),
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    const hit = hits()[selected()];
    if (event.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
      choose((hits()[selected() + (event.key === 'ArrowUp' ? -1 : 1)] ?? hit)?.id);
    else if (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && query().trim()) searchWeb();
    else if (event.key === 'Enter' && hit) copy(hit);
    else if (event.key === 'Escape') setQuery('');
    else return;
    event.preventDefault();
  }

  return (
    <section class="library" aria-label="Saves and history">
      <label class="search">
        <Icon name="search" />
        <input
          ref={box}
          type="search"
          role="combobox"
          aria-label="Search"
          aria-controls="hits"
          aria-expanded={hits().length > 0}
          aria-activedescendant={hits().length > 0 ? `hit-${selected()}` : undefined}
          placeholder="Search saves and history"
          maxLength={maxQueryLength}
          spellcheck={false}
          autocomplete="off"
          value={query()}
          onInput={({ currentTarget }) => {
            choose(undefined);
            setQuery(currentTarget.value);
          }}
          onKeyDown={onKeyDown}
        />
        <Show when={query().trim()}>
          <button type="button" onClick={searchWeb}>
            Search the web <kbd>Ctrl+Enter</kbd>
          </button>
        </Show>
      </label>
      <div class="results">
        <div id="hits" role="listbox" aria-label="Results" hidden={hits().length === 0}>
          <Index each={hits()}>
            {(hit, index) => (
              <div
                id={`hit-${index}`}
                class="hit"
                role="option"
                tabIndex={-1}
                aria-selected={index === selected()}
                title="Click to copy"
                onClick={() => copy(hit())}
                onKeyDown={onKeyDown}
              >
                <HitSummary hit={hit()} terms={results()?.terms ?? []} />
              </div>
            )}
          </Index>
        </div>
        <Show when={remark(results())}>{(text) => <p class="remark">{text()}</p>}</Show>
      </div>
    </section>
  );
}

function remark(results: Results | undefined): string | undefined {
  if (!results || results.error) return results?.error;
  if (results.hits.length === resultLimit)
    return `These are the newest ${resultLimit}. Add a word, or a filter such as app:, site: or before:, to reach older ones.`;
  if (results.hits.length > 0) return undefined;
  return results.query.trim()
    ? 'Nothing matches. Try fewer words, or part of one.'
    : 'What you copy and save is listed here.';
}
