import { For, type JSX, Show } from 'solid-js';
import type { Params } from '#core/protocol/methods.ts';
import { Dialog } from '../components/dialog.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';

/** A dialog that shows exactly what will be sent to the provider. */
export function RequestDialog(props: {
  hub: Hub;
  request: Params<'chat.preview'>;
  done(): void;
}): JSX.Element {
  const { hub, request } = props;
  const preview = createQuery(() => () => hub.call('chat.preview', { ...request, whole: true }));
  return (
    <Dialog title="What will be sent" class="large" done={props.done}>
      <p classList={{ 'error-text': Boolean(preview().error) }}>
        <Show when={preview().value} keyed fallback={preview().error}>
          {({ recipient, tokens, notes }) => [`To ${recipient}. About ${tokens} tokens.`, ...notes].join(' ')}
        </Show>
      </p>
      <Scroller label="The request" class="request">
        <Show when={preview().value} keyed>
          {({ instructions, messages }) => (
            <For each={[{ role: 'instructions', content: instructions }, ...messages]}>
              {({ role, content }) => (
                <>
                  <h3>{role}</h3>
                  <pre class="prose">{content}</pre>
                </>
              )}
            </For>
          )}
        </Show>
      </Scroller>
    </Dialog>
  );
}
