import { createMemo, For, type JSX } from 'solid-js';
import type { ChatView } from '#core/chat/chat.ts';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';

/** Lists the search results that are sent with each question. */
export function AttachedResults(props: {
  hub: Hub;
  view: ChatView;
  open(number: number): void;
}): JSX.Element {
  const results = createMemo(() => props.view.results, [], {
    equals: (a, b) => JSON.stringify(a) === JSON.stringify(b),
  });
  function remove(number: number): void {
    document.getElementById('question')?.focus();
    props.hub
      .call('chat.detach', { sessionId: props.view.sessionId, number })
      .catch(props.hub.notifyFailure('Not removed'));
  }
  return (
    <ul class="attached-results" aria-label="Search results in this chat">
      <For each={results()}>
        {({ number, title }) => (
          <li>
            <button type="button" title={title} onClick={() => props.open(number)}>
              <span class="truncated">
                {number}. {title}
              </span>
            </button>
            <button type="button" aria-label={`Remove result ${number}`} onClick={() => remove(number)}>
              <Icon name="dismiss" />
            </button>
          </li>
        )}
      </For>
    </ul>
  );
}
