import { createEffect, createMemo, type JSX, on, Show } from 'solid-js';
import type { ChatView } from '#core/chat/chat.ts';
import { BoxedPicture } from '../components/boxed-picture.tsx';
import { QueryFallback } from '../components/empty.tsx';
import { Icon } from '../components/icon.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { Markdown } from './markdown.tsx';

interface SourceProps {
  hub: Hub;
  view: ChatView;
  number: number;
  /** The turn whose answer cites it. */
  turn?: number;
  goTo(number: number): void;
  close(): void;
}

const unitNames = { page: 'Page', part: 'Part', result: 'Result' };

/** Previews a cited source: the original page, and the text that the model was given. */
export function Source(props: SourceProps): JSX.Element {
  const { hub } = props;
  const sessionId = createMemo(() => props.view.sessionId);
  const unit = createMemo(() => props.view.document?.unit ?? 'result');
  const count = (): number => props.view.document?.count ?? 0;
  const piece = createQuery(() => {
    const params = { sessionId: sessionId(), number: props.number, turn: props.turn };
    return () => hub.call('chat.source', params);
  });
  const picture = createQuery(() => {
    const params = { sessionId: sessionId(), number: props.number };
    return unit() === 'page' && (async () => ({ ...params, ...(await hub.call('chat.picture', params)) }));
  }, 50);
  const name = (): string => `${unitNames[unit()]} ${props.number}`;
  let heading!: HTMLHeadingElement;
  createEffect(
    on(
      () => props.number,
      () => {
        heading.closest('.source')?.querySelector('.source-content')?.scrollTo(0, 0);
        // The previous or next button is disabled at either end, which would drop the focus.
        if (!heading.parentElement?.querySelector(':focus:enabled')) heading.focus();
      },
    ),
  );

  const stepButton = (step: number, label: string): JSX.Element => (
    <button
      type="button"
      aria-label={`${label} ${unit()}`}
      disabled={props.number + step < 1 || props.number + step > count()}
      onClick={() => props.goTo(props.number + step)}
    >
      <Icon name={step < 0 ? 'left' : 'right'} />
    </button>
  );

  return (
    <div class="source">
      <header>
        <h3 ref={heading} class="truncated" tabIndex={-1} aria-live="polite">
          {name()}
          {count() > 1 ? ` of ${count()}` : piece().value?.title && `: ${piece().value?.title}`}
        </h3>
        <Show when={count() > 1}>
          {stepButton(-1, 'Previous')}
          {stepButton(1, 'Next')}
        </Show>
        <button
          type="button"
          title="Close the preview (Esc)"
          aria-label="Close the preview"
          onClick={props.close}
        >
          <Icon name="dismiss" />
        </button>
      </header>
      <Scroller label="Preview" class="source-content">
        <Show when={picture().value?.number === props.number && picture().value}>
          {(shown) => <BoxedPicture address={shown().address} alt={name()} isEmphasised={() => false} />}
        </Show>
        <Show when={picture().error}>
          <p class="note">
            <Icon name="info" />
            The original cannot be shown. {picture().error}
          </p>
        </Show>
        <Show
          when={piece().value}
          keyed
          fallback={<QueryFallback error={piece().error} title="It cannot be shown" />}
        >
          {({ text, isMarkdown }) => (
            <div class="answer">
              <Show
                when={isMarkdown}
                fallback={
                  <p class="prose" dir="auto">
                    {text}
                  </p>
                }
              >
                <Markdown hub={hub} text={text} sent={[]} unit={unit()} open={props.goTo} />
              </Show>
            </div>
          )}
        </Show>
      </Scroller>
    </div>
  );
}
