import { type Accessor, createEffect, createSignal, on, onCleanup } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import type { Hub } from '../connection/hub.ts';

export interface Results {
  query: string;
  hits: Hit[];
  terms: string[];
  hasMore: boolean;
  error?: string;
}

export interface Search {
  results: Accessor<Results | undefined>;
  loadMore(): void;
  /** Resolves when the results are those of the latest query. */
  settled(): Promise<void>;
}

const [firstPage, laterPage, maxReloaded] = [20, 100, 1000];
// The delay lets the cards paint first after a copy.
const afterChangeMs = 60;

/** Keeps results current with at most one search under way, so that fast typing or copying builds no backlog. */
export function createSearch(hub: Hub, query: Accessor<string>): Search {
  const [results, setResults] = createSignal<Results>();
  let wanted: 'fresh' | 'more' | undefined;
  let running: Promise<void> | undefined;

  async function fetch(more: boolean): Promise<void> {
    const asked = query();
    const known = results()?.query === asked ? (results()?.hits ?? []) : [];
    const kept = more ? known : [];
    const limit = more ? laterPage : Math.min(maxReloaded, Math.max(firstPage, known.length));
    try {
      const { hits, terms } = await hub.call('entry.search', {
        query: asked,
        limit,
        sort: 'best',
        // With no words the hits are in order of time, where a new copy would shift a count.
        ...(results()?.terms.length ? { skip: kept.length } : { olderThan: kept.at(-1)?.id }),
      });
      setResults({
        query: asked,
        hits: [...kept, ...hits.filter(({ id }) => !kept.some((hit) => hit.id === id))],
        terms: [...new Set([...(more ? (results()?.terms ?? []) : []), ...terms])],
        hasMore: hits.length === limit,
      });
    } catch (error) {
      // While the hub restarts, the previous results stay visible.
      if (hub.connection() === 'open')
        setResults({ query: asked, hits: kept, terms: [], hasMore: false, error: (error as Error).message });
    }
  }

  async function work(): Promise<void> {
    while (wanted && hub.connection() === 'open') {
      const more = wanted === 'more';
      wanted = undefined;
      await fetch(more);
    }
  }

  function want(what: 'fresh' | 'more'): void {
    wanted = what;
    running ??= work().finally(() => {
      running = undefined;
    });
  }

  createEffect(on([query, hub.connection], () => want('fresh')));
  let due: number | undefined;
  function refresh(): void {
    if (due !== undefined) want('fresh');
    clearTimeout(due);
    due = undefined;
  }
  createEffect(
    on(
      hub.revision,
      () => {
        due ??= setTimeout(refresh, afterChangeMs);
      },
      { defer: true },
    ),
  );
  onCleanup(() => clearTimeout(due));
  return {
    results,
    loadMore: () => void (results()?.hasMore && !running && want('more')),
    async settled() {
      refresh();
      await running;
    },
  };
}
