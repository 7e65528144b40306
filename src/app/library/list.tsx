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
import { rowHeight } from '#core/window-limits.ts';
import type { Hub } from '../connection/hub.ts';
import type { Finder } from './finder.ts';
import { RowSummary } from './row.tsx';

const [overscan, loadAhead] = [2, 8];

/** Only the rows in view are in the page, and the selected one, which the search box points at. */
export function List(props: { hub: Hub; finder: Finder }): JSX.Element {
  const { finder } = props;
  const [view, setView] = createSignal({ top: 0, height: innerHeight });
  let list!: HTMLDivElement;
  const measure = (): void => void setView({ top: list.scrollTop, height: list.clientHeight });

  const lastInView = (): number => Math.ceil((view().top + view().height) / rowHeight);
  const shown = createMemo(() => {
    const first = Math.max(0, Math.floor(view().top / rowHeight) - overscan);
    const count = Math.min(finder.rows().length, lastInView() + overscan) - first;
    const indices = Array.from({ length: Math.max(0, count) }, (_, offset) => first + offset);
    return [...new Set([...indices, finder.selected()])].sort((a, b) => a - b);
  });

  const observer = new ResizeObserver(measure);
  onMount(() => observer.observe(list));
  onCleanup(() => observer.disconnect());
  createEffect(() => {
    // After the search that brought these rows has ended.
    if (lastInView() + loadAhead > finder.rows().length) setTimeout(finder.loadMore);
  });
  const query = createMemo(() => finder.results()?.query);
  createEffect(
    on([finder.selected, query], ([index]) => {
      const top = index * rowHeight;
      const { top: from, height } = view();
      if (top < from) list.scrollTop = index < overscan + 1 ? 0 : top;
      else if (top + rowHeight > from + height) list.scrollTop = top + rowHeight - height;
    }),
  );

  return (
    <div
      ref={list}
      id="hits"
      class="list"
      role="listbox"
      aria-label="Results"
      tabIndex={-1}
      onScroll={measure}
    >
      <div style={{ height: `${finder.rows().length * rowHeight}px` }}>
        <For each={shown()}>
          {(index) => (
            <Show when={finder.rows()[index]}>
              {(row) => (
                <div
                  id={`row-${index}`}
                  class="row"
                  role="option"
                  tabIndex={-1}
                  aria-selected={index === finder.selected()}
                  aria-posinset={index + 1}
                  aria-setsize={finder.results()?.hasMore ? -1 : finder.rows().length}
                  style={{ top: `${index * rowHeight}px` }}
                  onMouseDown={(event) => {
                    // The keys stay with the search box.
                    event.preventDefault();
                    document.getElementById('search')?.focus();
                    finder.select(index);
                    if (event.button === 0 && (event.detail === 2 || 'run' in row()))
                      finder.commands()[0]?.run();
                  }}
                >
                  <RowSummary hub={props.hub} row={row()} terms={finder.results()?.terms ?? []} />
                </div>
              )}
            </Show>
          )}
        </For>
      </div>
    </div>
  );
}
