import {
  createEffect,
  createMemo,
  createSignal,
  For,
  type JSX,
  on,
  onCleanup,
  onMount,
  Show,
} from 'solid-js';
import { rowHeight as usualRowHeight } from '#core/window-limits.ts';
import type { Hub } from '../connection/hub.ts';
import { isCommand, type LibraryState } from './library-state.ts';
import { RowSummary } from './row.tsx';

const [overscan, loadAhead] = [2, 8];

/** A virtual list. It renders the visible rows and the selected one, which the search box refers to. */
export function List(props: {
  hub: Hub;
  library: LibraryState;
  rowHeight?: number;
  numbered?: boolean;
}): JSX.Element {
  const { library, rowHeight = usualRowHeight } = props;
  const [view, setView] = createSignal({ top: 0, height: innerHeight });
  let list!: HTMLDivElement;
  const measure = (): void => void setView({ top: list.scrollTop, height: list.clientHeight });

  const lastInView = (): number => Math.ceil((view().top + view().height) / rowHeight);
  const shown = createMemo(() => {
    const first = Math.max(0, Math.floor(view().top / rowHeight) - overscan);
    const count = Math.min(library.rows().length, lastInView() + overscan) - first;
    const indices = Array.from({ length: Math.max(0, count) }, (_, offset) => first + offset);
    return [...new Set([...indices, library.selected()])].sort((a, b) => a - b);
  });

  const observer = new ResizeObserver(measure);
  onMount(() => observer.observe(list));
  onCleanup(() => observer.disconnect());
  createEffect(() => {
    // The timeout lets the current search finish first.
    if (lastInView() + loadAhead > library.rows().length) setTimeout(library.loadMore);
  });
  const query = createMemo(() => library.results()?.query);
  createEffect(
    on([library.selected, query], ([index]) => {
      const top = index * rowHeight;
      const { top: from, height } = view();
      if (top < from) list.scrollTop = index < overscan + 1 ? 0 : top;
      else if (top + rowHeight > from + height) list.scrollTop = top + rowHeight - height;
    }),
  );

  return (
    <div
      ref={list}
      id={library.ids.list}
      class="list"
      role="listbox"
      aria-label="Results"
      tabIndex={-1}
      onScroll={measure}
    >
      <div style={{ height: `${library.rows().length * rowHeight}px` }}>
        <For each={shown()}>
          {(index) => (
            <Show when={library.rows()[index]}>
              {(row) => (
                <div
                  id={library.ids.row(index)}
                  class="row"
                  role="option"
                  tabIndex={-1}
                  aria-selected={index === library.selected()}
                  aria-checked={library.marked().length > 0 ? library.marked().includes(row().id) : undefined}
                  aria-posinset={index + 1}
                  aria-setsize={library.results()?.hasMore ? -1 : library.rows().length}
                  style={{ top: `${index * rowHeight}px` }}
                  onMouseDown={(event) => {
                    // The keyboard focus stays in the search box.
                    event.preventDefault();
                    document.getElementById(library.ids.box)?.focus();
                    const clicked = row();
                    if (event.shiftKey) return library.extendTo(index);
                    library.select(index);
                    if ((event.ctrlKey || event.metaKey) && !isCommand(clicked))
                      return library.toggleMark(clicked);
                    if (!library.marked().includes(clicked.id)) library.unmarkAll();
                    // In quick paste one click is enough, as in a menu.
                    if (
                      event.button === 0 &&
                      (event.detail === (library.context.popup ? 1 : 2) || isCommand(clicked))
                    )
                      library.commands()[0]?.run();
                  }}
                >
                  <RowSummary
                    hub={props.hub}
                    row={row()}
                    terms={library.results()?.terms ?? []}
                    order={library.marked().indexOf(row().id) + 1}
                    keys={props.numbered && index < 9 ? `Alt+${index + 1}` : undefined}
                  />
                </div>
              )}
            </Show>
          )}
        </For>
      </div>
    </div>
  );
}
