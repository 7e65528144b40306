import { type JSX, Match, Show, Switch } from 'solid-js';
import type { ChatKind, ChatView } from '#core/chat/chat.ts';
import { Empty, Loading } from '../components/empty.tsx';
import type { Hub } from '../connection/hub.ts';

interface EmptyChatProps {
  hub: Hub;
  kind: ChatKind;
  view?: ChatView;
  error?: string;
  isLoaded: boolean;
  open(number: number): void;
}

/** What a chat shows before its first question. */
export function EmptyChat(props: EmptyChatProps): JSX.Element {
  const { hub } = props;
  const wasUsed = (): boolean => Boolean(props.view?.messageCount);
  const messagesGone = 'Its messages were in memory only, and went when SmrtHub exited.';
  return (
    <div class="opening">
      <Switch>
        <Match when={props.error}>
          <Empty icon="warning" title="The chat cannot be shown">
            {props.error}
          </Empty>
        </Match>
        <Match when={!props.isLoaded}>
          <Loading />
        </Match>
        <Match when={props.view?.reading}>
          {(reading) => (
            <>
              <Empty icon="extract" title="Reading the document">
                On this computer. Nothing is sent yet.
              </Empty>
              <footer>
                <progress aria-label="Pages read" max={reading().total || 1} value={reading().done} />
                <button
                  type="button"
                  class="bordered"
                  onClick={() =>
                    hub.call('chat.stop', { sessionId: props.view?.sessionId ?? '' }).catch(() => {})
                  }
                >
                  Cancel
                </button>
              </footer>
            </>
          )}
        </Match>
        <Match when={props.view?.document}>
          {(document) => (
            <>
              <Empty
                icon="file"
                title={
                  document().unit === 'page' && document().count > 1
                    ? `Ask about its ${document().count} pages`
                    : 'Ask about this document'
                }
              >
                Nothing is sent until you ask, and then only its text.
              </Empty>
              <footer>
                <button type="button" class="bordered" onClick={() => props.open(1)}>
                  Look at the document
                </button>
              </footer>
            </>
          )}
        </Match>
        <Match when={props.kind === 'document'}>
          <Empty icon="file" title="Chat with a document">
            <Show
              when={wasUsed()}
              fallback="Its text is read on this computer. You see what will be sent before you ask."
            >
              {messagesGone}
            </Show>
          </Empty>
          <footer>
            <button type="button" class="primary" onClick={() => hub.run('send-documents-structured-to-ai')}>
              Choose a file…
            </button>
            <button type="button" class="bordered" onClick={() => hub.run('send-clipboard-structured-to-ai')}>
              Use the clipboard
            </button>
          </footer>
        </Match>
        <Match when={props.kind === 'general'}>
          <Empty icon="chat" title="Ask anything">
            {wasUsed()
              ? messagesGone
              : 'Add search results to ask about what you have saved. Messages stay in memory only.'}
          </Empty>
        </Match>
      </Switch>
    </div>
  );
}
