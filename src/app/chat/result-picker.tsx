import { createMemo, createSignal, For, type JSX } from 'solid-js';
import { maxResults } from '#core/chat/chat.ts';
import type { Hit } from '#core/entries.ts';
import { maxQueryLength } from '#core/search/query.ts';
import { plural } from '#core/text/measures.ts';
import { Dialog } from '../components/dialog.tsx';
import { Highlighted } from '../components/highlighted.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { ensureSession } from './store.ts';

/**
 * Picks search results for a chat. None is preselected, because history may hold things no provider should
 * see.
 */
export function ResultPicker(props: { hub: Hub; sessionId?: string; done(): void }): JSX.Element {
  const { hub } = props;
  const [query, setQuery] = createSignal('');
  // Each keeps the terms that found it, which choose the part of it that is sent.
  const [ticked, setTicked] = createSignal<{ hit: Hit; terms: string[] }[]>([]);
  const found = createQuery(() => {
    const params = { query: query(), limit: maxResults };
    return () => hub.call('entry.search', params);
  }, 80);
  const terms = (): string[] => found().value?.terms ?? [];
  // Rows are keyed by id, so that a row keeps the focus when a later search finds it again.
  // What was ticked in an earlier search stays listed below, so that nothing is added unseen.
  const hits = createMemo(() => {
    const listed = new Map(found().value?.hits.map((hit) => [hit.id, hit]));
    for (const { hit } of ticked()) if (!listed.has(hit.id)) listed.set(hit.id, hit);
    return listed;
  });

  function setTick(id: string, isTicked: boolean): void {
    const hit = hits().get(id);
    const others = ticked().filter((tick) => tick.hit.id !== id);
    setTicked(isTicked && hit ? [...others, { hit, terms: terms() }] : others);
  }

  async function add(): Promise<void> {
    const ticks = ticked();
    const sessionId = await ensureSession(hub, props.sessionId);
    for (const { hit, terms } of ticks) await hub.call('chat.attach', { sessionId, ids: [hit.id], terms });
  }

  return (
    <Dialog
      title="Add search results"
      class="large"
      action={{
        label: ticked().length > 0 ? `Add ${plural(ticked().length, 'result')}` : 'Add',
        disabled: ticked().length === 0,
        run: () => add().catch(hub.notifyFailure('Not added')),
      }}
      done={props.done}
    >
      <input
        type="search"
        aria-label="Search history and saves"
        placeholder="Search history and saves"
        maxLength={maxQueryLength}
        onInput={({ currentTarget }) => setQuery(currentTarget.value)}
      />
      <div class="found">
        <For
          each={[...hits().keys()]}
          fallback={<p class="muted">{found().error ?? (found().value && 'Nothing found.')}</p>}
        >
          {(id) => (
            <label>
              <input
                type="checkbox"
                checked={ticked().some(({ hit }) => hit.id === id)}
                onChange={({ currentTarget }) => setTick(id, currentTarget.checked)}
              />
              <span class="truncated" dir="auto">
                <Highlighted text={hits().get(id)?.title ?? ''} terms={terms()} />
              </span>
              <span class="truncated muted" dir="auto">
                <Highlighted text={hits().get(id)?.snippet ?? ''} terms={terms()} />
              </span>
            </label>
          )}
        </For>
      </div>
    </Dialog>
  );
}
