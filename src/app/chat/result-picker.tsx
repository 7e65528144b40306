import { createMemo, createSignal, For, type JSX } from 'solid-js';
import { maxResults } from '#core/chat/chat.ts';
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
  const [ticked, setTicked] = createSignal<string[]>([]);
  const found = createQuery(() => {
    const params = { query: query(), limit: maxResults };
    return () => hub.call('entry.search', params);
  }, 80);
  const terms = (): string[] => found().value?.terms ?? [];
  // Rows are keyed by id, so that a row keeps the focus when a later search finds it again.
  const hits = createMemo(() => new Map(found().value?.hits.map((hit) => [hit.id, hit])));
  // Only results of the current search can be added.
  const ids = (): string[] => [...hits().keys()].filter((id) => ticked().includes(id));

  async function add(): Promise<void> {
    const params = { ids: ids(), terms: terms() };
    await hub.call('chat.attach', { ...params, sessionId: await ensureSession(hub, props.sessionId) });
  }

  return (
    <Dialog
      title="Add search results"
      class="large"
      action={{
        label: ids().length > 0 ? `Add ${plural(ids().length, 'result')}` : 'Add',
        disabled: ids().length === 0,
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
                checked={ticked().includes(id)}
                onChange={({ currentTarget }) =>
                  setTicked(
                    currentTarget.checked ? [...ticked(), id] : ticked().filter((other) => other !== id),
                  )
                }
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
