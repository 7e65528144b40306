import { For, type JSX, Match, onCleanup, Show, Switch } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import { chordOf } from '../components/chord.ts';
import { Empty, Loading } from '../components/empty.tsx';
import { Icon } from '../components/icon.tsx';
import { Menu } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import { EntryDialog } from './entry-dialog.tsx';
import { isCommandKey } from './keys.ts';
import { isCommand, type LibraryState } from './library-state.ts';
import { List } from './list.tsx';
import { Preview } from './preview.tsx';
import './library.css';

const chips = [
  ['All', ''],
  ['Saved', 'is:saved'],
  ['Pinned', 'is:pinned'],
  ['Code', 'is:code'],
  ['Links', 'is:link'],
  ['Pictures', 'is:picture'],
  ['Tables', 'is:table'],
  ['Files', 'is:files'],
] as const;

export function Library(props: { hub: Hub; library: LibraryState }): JSX.Element {
  const { hub, library } = props;
  let more: HTMLButtonElement | undefined;
  const hit = (): Hit | undefined => {
    const row = library.rows()[library.selected()];
    return row && !isCommand(row) ? row : undefined;
  };
  const canSearchWeb = (): boolean => /^[^>]/.test(library.text().trim());
  const searchWeb = (): unknown =>
    hub.call('web.search', { query: library.text() }).catch(hub.notifyFailure('Not opened'));

  async function onKeyDown(event: KeyboardEvent): Promise<void> {
    const chord = chordOf(event);
    const inBox = (event.target as Element).id === 'search';
    const isOurs = isCommandKey(chord) && (inBox || !chord.endsWith('Enter'));
    if (!isOurs || event.defaultPrevented || event.isComposing || document.querySelector('dialog[open]'))
      return;
    event.preventDefault();
    if (event.repeat) return;
    // Enter pressed right after typing must act on the results of the final query.
    await library.settled();
    if (chord === 'Ctrl+K') more?.click();
    else if (chord === 'Ctrl+Enter' && canSearchWeb()) searchWeb();
    else library.run(chord);
  }
  addEventListener('keydown', onKeyDown);
  onCleanup(() => removeEventListener('keydown', onKeyDown));

  return (
    <section class="library" aria-label="Saves and history">
      <div class="chips" role="radiogroup" aria-label="Filter">
        <For each={chips}>
          {([label, filter]) => (
            <label>
              <input
                type="radio"
                name="filter"
                checked={library.filter() === filter}
                onChange={() => library.setFilter(filter)}
              />
              {label}
            </label>
          )}
        </For>
      </div>
      <div class="panes">
        <Switch fallback={<Loading />}>
          <Match when={library.rows().length > 0}>
            <List hub={hub} library={library} />
            <Show when={hit()}>
              {(chosen) => <Preview hub={hub} hit={chosen()} terms={library.results()?.terms ?? []} />}
            </Show>
          </Match>
          <Match when={library.results()?.error}>
            {(error) => (
              <Empty icon="warning" title="The search failed">
                {error()}
              </Empty>
            )}
          </Match>
          <Match when={library.results()?.query}>
            <Empty icon="search" title="Nothing matches">
              Try fewer words, part of one, or another filter.
            </Empty>
          </Match>
          <Match when={library.results()}>
            <Empty icon="clipboard" title="Nothing here yet">
              What you copy and save is listed here. Drop a picture or a PDF to read it.
            </Empty>
          </Match>
        </Switch>
      </div>
      <footer>
        <Show when={canSearchWeb()}>
          <button type="button" class="web" onClick={searchWeb}>
            <Icon name="web" />
            Search the web <kbd>Ctrl+Enter</kbd>
          </button>
        </Show>
        <Show when={library.commands()[0]}>
          {(first) => (
            <button type="button" onClick={() => first().run()}>
              {first().label} <kbd>Enter</kbd>
            </button>
          )}
        </Show>
        <Show when={hit()}>
          <Menu ref={more} label="More Ctrl+K" items={library.commands()}>
            More <kbd>Ctrl+K</kbd>
          </Menu>
        </Show>
      </footer>
      <EntryDialog hub={hub} library={library} />
    </section>
  );
}
