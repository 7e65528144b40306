import { type Accessor, createEffect, createSignal, on } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import type { Hub } from '../connection/hub.ts';

export interface Results {
  query: string;
  hits: Hit[];
  terms: string[];
  error?: string;
}

export const resultLimit = 50;

/** Keeps results current with at most one search under way, so that fast typing or copying builds no backlog. */
export function createSearch(hub: Hub, query: Accessor<string>): Accessor<Results | undefined> {
  const [results, setResults] = createSignal<Results>();
  let [running, stale] = [false, false];

  async function refresh(): Promise<void> {
    stale = true;
    if (running) return;
    running = true;
    while (stale && hub.link() === 'open') {
      stale = false;
      const asked = query();
      const found = await hub
        .call('entry.search', { query: asked, limit: resultLimit })
        .catch((error: Error) => ({ hits: [], terms: [], error: error.message }));
      setResults({ query: asked, ...found });
    }
    running = false;
  }

  createEffect(on([query, hub.revision, hub.link], () => void refresh()));
  return results;
}
