import { createEffect, type JSX, on } from 'solid-js';
import { maxQueryLength } from '#core/search/query.ts';
import { chordOf } from '../components/chord.ts';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Frame } from '../frame/frame.ts';
import type { LibraryState } from './library-state.ts';

const steps: Record<string, number> = { Down: 1, Up: -1, PageDown: 8, PageUp: -8 };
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
    const step = steps[chord];
    if (event.isComposing) return;
    if (step && !props.listShown) showList();
    else if (step) library.select(library.selected() + step);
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
        id="search"
        type="text"
        role="combobox"
        aria-label="Search"
        aria-controls={hasRows() ? 'hits' : undefined}
        aria-expanded={hasRows()}
        aria-activedescendant={hasRows() ? `row-${library.selected()}` : undefined}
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
