import { createEffect, createMemo, For, Index, type JSX, on, onCleanup, onMount, Show } from 'solid-js';
import type { ChatView, Turn } from '#core/chat/chat.ts';
import { citedSources } from '#core/chat/citations.ts';
import { Icon } from '../components/icon.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { Markdown } from './markdown.tsx';
import { ask, chatState, draftKey, restoreDraft } from './store.ts';
import './transcript.css';

interface TranscriptProps {
  hub: Hub;
  view: ChatView;
  profile?: string;
  open(number: number, turn: number): void;
}

const nearEnd = 40;
const announcements = { answering: 'Answering', done: 'Answered', stopped: 'Stopped', failed: '' };

export function Transcript(props: TranscriptProps): JSX.Element {
  let list!: HTMLOListElement;
  // The view scrolls with a growing answer, unless the user has scrolled up to read.
  let following = true;
  const pane = (): HTMLElement => list.parentElement as HTMLElement;
  const follow = (): void => void (following && pane()?.scrollTo(0, pane().scrollHeight));
  const resizing = new ResizeObserver(follow);
  onCleanup(() => resizing.disconnect());
  onMount(() => {
    let lastTop = 0;
    pane().addEventListener('scroll', () => {
      const { scrollTop, scrollHeight, clientHeight } = pane();
      following = scrollHeight - scrollTop - clientHeight < nearEnd || (following && scrollTop >= lastTop);
      lastTop = scrollTop;
    });
    for (const element of [list, pane()]) resizing.observe(element);
  });
  createEffect(
    on(
      createMemo(() => `${props.view.sessionId} ${props.view.turns.length}`),
      () => {
        following = true;
        follow();
      },
    ),
  );

  return (
    <Scroller label="Messages" class="transcript">
      <ol ref={list}>
        <Index each={props.view.turns}>
          {(turn, index) => <TurnView {...props} turn={turn()} index={index} />}
        </Index>
      </ol>
      <p class="visually-hidden" role="status">
        {announcements[props.view.turns.at(-1)?.status ?? 'done']}
      </p>
    </Scroller>
  );
}

function TurnView(props: TranscriptProps & { turn: Turn; index: number }): JSX.Element {
  const { hub } = props;
  const isAnswering = (): boolean => props.turn.status === 'answering';
  const question = createMemo(() => props.turn.question);
  const text = createMemo(() => {
    const streaming = chatState.streaming[props.view.sessionId];
    return isAnswering() && streaming?.question === question() ? streaming.text : props.turn.answer;
  });
  const sent = createMemo(() => props.turn.sent, [], { equals: (a, b) => String(a) === String(b) });
  const unit = createMemo(() => props.view.document?.unit ?? 'result');

  const sources = createMemo(() => citedSources(props.turn), [], {
    equals: (a, b) => JSON.stringify(a) === JSON.stringify(b),
  });
  const open = (number: number): void => props.open(number, props.index);

  function tryAgain(): void {
    const { kind, sessionId } = props.view;
    document.getElementById('question')?.focus();
    void ask(hub, { kind, sessionId, question: question(), profile: props.profile });
  }
  const isLast = (): boolean => props.index === props.view.turns.length - 1;
  const RetryButtons = (): JSX.Element => (
    <>
      <button type="button" class="bordered" disabled={!props.profile} onClick={tryAgain}>
        Try again
      </button>
      <button
        type="button"
        onClick={() => restoreDraft(draftKey(props.view.kind, props.view.sessionId), question())}
      >
        Edit the question
      </button>
    </>
  );
  const copy = (): unknown =>
    hub
      .call('chat.copyAnswer', { sessionId: props.view.sessionId, turn: props.index })
      .then(
        () => hub.showNotice({ level: 'info', title: 'Copied', message: 'The answer, as Markdown.' }),
        hub.notifyFailure('Not copied'),
      );

  return (
    <li>
      <p class="question prose" dir="auto">
        <span class="visually-hidden">You: </span>
        {question()}
      </p>
      <For each={props.turn.notes}>
        {(note) => (
          <p class="note">
            <Icon name="info" />
            {note}
          </p>
        )}
      </For>
      <div class="answer" aria-busy={isAnswering()}>
        <Markdown hub={hub} text={text()} sent={sent()} unit={unit()} open={open} />
      </div>
      <Show when={!isAnswering() && sources().length > 0}>
        <ul class="sources" aria-label="Sources">
          <For each={sources()}>
            {({ number, title }) => (
              <li>
                <button type="button" class="link" onClick={() => open(number)}>
                  <span class="truncated" dir="auto">
                    {number}. {title}
                  </span>
                </button>
              </li>
            )}
          </For>
        </ul>
      </Show>
      <Show when={props.turn.error?.message}>
        {(message) => (
          <div class="failure">
            <p role="alert">
              <Icon name="failed" />
              {message()}
            </p>
            <Show when={isLast()}>
              <RetryButtons />
              <button type="button" onClick={() => hub.showSurface({ name: 'settings', page: 'providers' })}>
                Cloud providers
              </button>
            </Show>
          </div>
        )}
      </Show>
      <Show when={props.turn.status === 'stopped' && isLast()}>
        <div class="retry">
          <RetryButtons />
        </div>
      </Show>
      <p class="byline muted">
        <Show when={isAnswering()}>
          <span class="pulse" />
        </Show>
        <span class="truncated" title={props.turn.recipient}>
          {props.turn.status === 'stopped' && 'Stopped. '}
          {props.turn.recipient}
        </span>
        <Show when={!isAnswering() && text()}>
          <button type="button" title="Copy the answer" aria-label="Copy the answer" onClick={copy}>
            <Icon name="copy" />
          </button>
        </Show>
      </p>
    </li>
  );
}
