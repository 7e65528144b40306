import { createEffect, type JSX, on } from 'solid-js';
import { maxQueryLength } from '#core/search/query.ts';
import { chordOf } from '../components/chord.ts';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Frame } from '../frame/frame.ts';
import { isMove, moveSelection } from './keys.ts';
import type { LibraryState } from './library-state.ts';

// This leaves room in the query for a filter chip's text.
const maxLength = maxQueryLength - 20;

export function SearchBox(props: {
  hub: Hub;
  frame: Frame;
  library: LibraryState;
  listShown: boolean;
}): JSX.Element {
  const { hub, frame, library } = props;
  const hasRows = (): boolean => props.listShown && library.rows().length > 0;
  let box!: HTMLInputElement;

  function takeFocus(): void {
    const { name = 'search' } = hub.surface() ?? {};
    if (name !== 'search' || document.querySelector('dialog[open]')) return;
    box.focus();
    box.select();
  }
  createEffect(on(frame.showCount, takeFocus));
  createEffect(
    on(hub.surface, (surface) => {
      if (surface?.name === 'search') library.type(surface.query);
      if (!surface || surface.name === 'search') queueMicrotask(takeFocus);
    }),
  );

  function showList(): void {
    if (hub.surface()) hub.showSurface(undefined);
    frame.expand();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const chord = chordOf(event);
    if (event.isComposing) return;
    if (props.listShown && moveSelection(library, chord)) return void event.preventDefault();
    if (isMove(chord)) showList();
    else if (chord === 'Escape' && library.marked().length > 0) library.unmarkAll();
    else if (chord === 'Escape' && (library.text() || library.filter())) {
      library.type('');
      library.setFilter('');
    } else return;
    event.preventDefault();
  }

  return (
    <label class="search">
      <Icon name="search" />
      <input
        ref={box}
        id={library.ids.box}
        type="text"
        role="combobox"
        aria-label="Search"
        aria-controls={hasRows() ? library.ids.list : undefined}
        aria-expanded={hasRows()}
        aria-activedescendant={hasRows() ? library.ids.row(library.selected()) : undefined}
        placeholder="Search, or type > for actions"
        maxLength={maxLength}
        spellcheck={false}
        autocomplete="off"
        value={library.text()}
        onInput={({ currentTarget }) => {
          library.type(currentTarget.value);
          if (props.listShown) return;
          showList();
          // Returning to the list selects the text, which the next letter would replace.
          queueMicrotask(() => box.setSelectionRange(box.value.length, box.value.length));
        }}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}
