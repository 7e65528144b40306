import { createEffect, For, type JSX, onCleanup, Show } from 'solid-js';
import { Icon } from '../components/icon.tsx';
import type { ConnectionState, Hub } from '../connection/hub.ts';
import './notices.css';

const confirmationMs = 4000;

const connectionProblems: Partial<Record<ConnectionState, string>> = {
  lost: 'The hub is restarting. Your history and saves are safe.',
  refused: 'This window is not connected. Run "smrthub" to open a new one.',
};

export function Problems(props: { hub: Hub }): JSX.Element {
  const problems = (): string[] => {
    const link = connectionProblems[props.hub.connection()];
    return link ? [link] : (props.hub.state()?.problems ?? []);
  };
  return (
    <For each={problems()}>
      {(problem) => (
        <p class="problem" role="alert">
          <Icon name="warning" />
          {problem}
        </p>
      )}
    </For>
  );
}

/** A confirmation fades by itself; an error stays until it is dismissed. */
export function Toast(props: { hub: Hub }): JSX.Element {
  createEffect(() => {
    if (props.hub.notice()?.level !== 'info') return;
    const timer = setTimeout(() => props.hub.showNotice(undefined), confirmationMs);
    onCleanup(() => clearTimeout(timer));
  });
  return (
    <div role="status" aria-label="Notice">
      <Show when={props.hub.notice()}>
        {(notice) => (
          <div class="toast" classList={{ error: notice().level === 'error' }}>
            <Icon name={notice().level === 'error' ? 'failed' : 'ok'} />
            <p>
              <strong>{notice().title}</strong> {notice().message}
            </p>
            <button type="button" aria-label="Dismiss" onClick={() => props.hub.showNotice(undefined)}>
              <Icon name="dismiss" />
            </button>
          </div>
        )}
      </Show>
    </div>
  );
}
