import { createEffect, createMemo, createSignal, type JSX, on, Show } from 'solid-js';
import { type ChatKind, type ChatView, maxQuestionLength } from '#core/chat/chat.ts';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Profiles } from '../providers/profiles.ts';
import { LibraryMenu } from './library-menu.tsx';
import { RequestSummary } from './request-summary.tsx';
import { ResultPicker } from './result-picker.tsx';
import { AttachedResults } from './results.tsx';
import { ask, chatState, draftKey, setChatState } from './store.ts';
import './composer.css';

interface ComposerProps {
  hub: Hub;
  kind: ChatKind;
  view?: ChatView;
  profiles: Profiles;
  open(number: number): void;
}

const maxBoxHeight = 120;

export function Composer(props: ComposerProps): JSX.Element {
  const { hub, profiles } = props;
  const [isPicking, setPicking] = createSignal(false);
  const sessionId = createMemo(() => props.view?.sessionId);
  const key = (): string => draftKey(props.kind, sessionId());
  const draft = (): string => chatState.drafts[key()] ?? '';
  const isAnswering = (): boolean => props.view?.turns.at(-1)?.status === 'answering';
  const isTooLong = (): boolean => draft().length > maxQuestionLength;
  const maySend = (): boolean =>
    Boolean(draft().trim() && profiles.chosen()) && !isAnswering() && !isTooLong();
  const request = (): { sessionId?: string; question: string; profile?: string } => ({
    sessionId: sessionId(),
    question: draft().trim(),
    profile: profiles.chosen(),
  });

  function placeholder(): string {
    const library = props.view?.library;
    if (library) return `Ask about ${library.name}${library.history ? ' and history' : ''}`;
    return props.kind === 'general' ? 'Ask anything' : 'Ask about the document';
  }

  let box!: HTMLTextAreaElement;
  createEffect(
    on([() => props.kind, sessionId], () => document.querySelector('dialog[open]') || box.focus()),
  );
  createEffect(
    on(draft, () => {
      box.style.height = '0';
      box.style.height = `${Math.min(box.scrollHeight + 2, maxBoxHeight)}px`;
    }),
  );

  function send(event: Event): void {
    event.preventDefault();
    if (!maySend()) return;
    void ask(hub, { ...request(), kind: props.kind });
    setChatState('drafts', key(), '');
    box.focus();
  }
  function stop(): void {
    hub.call('chat.stop', { sessionId: sessionId() ?? '' }).catch(hub.notifyFailure('Not stopped'));
    box.focus();
  }

  return (
    <div class="composer">
      <Show when={props.view?.results.length}>
        <AttachedResults hub={hub} view={props.view as ChatView} open={props.open} />
      </Show>
      <form onSubmit={send}>
        <Show when={props.kind === 'general'}>
          <button
            type="button"
            title="Add search results"
            aria-label="Add search results"
            onClick={() => setPicking(true)}
          >
            <Icon name="attach" />
          </button>
          <LibraryMenu hub={hub} view={props.view} />
        </Show>
        <textarea
          ref={box}
          id="question"
          rows={1}
          dir="auto"
          aria-label="Question"
          aria-describedby="sending"
          placeholder={placeholder()}
          value={draft()}
          onInput={({ currentTarget }) => setChatState('drafts', key(), currentTarget.value)}
          onKeyDown={(event) => event.key === 'Enter' && !event.shiftKey && !event.isComposing && send(event)}
        />
        <Show
          when={isAnswering()}
          fallback={
            <button type="submit" class="primary" title="Send (Enter)" disabled={!maySend()}>
              <Icon name="send" />
              Send
            </button>
          }
        >
          <button type="button" class="bordered" title="Stop (Esc)" onClick={stop}>
            <Icon name="stop" />
            Stop
          </button>
        </Show>
      </form>
      <RequestSummary hub={hub} profiles={profiles} request={request()} isTooLong={isTooLong()} />
      <Show when={isPicking()}>
        <ResultPicker hub={hub} sessionId={sessionId()} done={() => setPicking(false) || box.focus()} />
      </Show>
    </div>
  );
}
