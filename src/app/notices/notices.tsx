import { createEffect, For, type JSX, onCleanup, Show } from 'solid-js';
import { Dialog } from '../components/dialog.tsx';
import { Icon } from '../components/icon.tsx';
import type { ConnectionState, Hub } from '../connection/hub.ts';
import './notices.css';

const confirmationMs = 4000;
const icons = { info: 'ok', warning: 'warning', error: 'failed' } as const;

const connectionProblems: Partial<Record<ConnectionState, string>> = {
  lost: 'The hub is restarting. Your history and saves are safe.',
  exited: 'SmrtHub has exited, and reads no copies. Start it again to go on.',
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

/** A confirmation fades by itself; a warning or an error stays until it is dismissed. */
export function Toast(props: { hub: Hub }): JSX.Element {
  // An offer stays too, until it is taken up here or anywhere else.
  createEffect(() => {
    const code = props.hub.notice()?.action?.args.code;
    if (code && props.hub.state()?.jobs.some((job) => job.addsLanguage === code))
      props.hub.showNotice(undefined);
  });
  createEffect(() => {
    if (props.hub.notice()?.level !== 'info' || props.hub.notice()?.action) return;
    const timer = setTimeout(() => props.hub.showNotice(undefined), confirmationMs);
    onCleanup(() => clearTimeout(timer));
  });
  return (
    <div role="status" aria-label="Notice">
      <Show when={props.hub.notice()}>
        {(notice) => (
          <div class="toast" classList={{ [notice().level]: true }}>
            <Icon name={icons[notice().level]} />
            <p>
              <strong>{notice().title}</strong> {notice().message}
            </p>
            <Show when={notice().action}>
              {(action) => (
                <button
                  type="button"
                  class="bordered"
                  onClick={() => {
                    const { verb, args } = action();
                    props.hub.showNotice(undefined);
                    void props.hub.run(verb, args);
                  }}
                >
                  {action().label}
                </button>
              )}
            </Show>
            <button type="button" aria-label="Dismiss" onClick={() => props.hub.showNotice(undefined)}>
              <Icon name="dismiss" />
            </button>
          </div>
        )}
      </Show>
    </div>
  );
}

export function QuestionDialog(props: { hub: Hub }): JSX.Element {
  return (
    <Show when={props.hub.question()} keyed>
      {({ title, message, action, answer }) => (
        <Dialog
          title={title}
          action={{ label: action, class: 'dangerous', run: () => answer(true) }}
          done={() => answer(false)}
        >
          <p>{message}</p>
        </Dialog>
      )}
    </Show>
  );
}
