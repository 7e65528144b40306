import { createSignal, createUniqueId, type JSX, onMount, Show } from 'solid-js';
import { ErrorText } from './error-text.tsx';

interface DialogProps {
  title: string;
  class?: string;
  /**
   * The main button. Without one, the dialog has only Close. `run` closes the dialog at once. `submit` closes it
   * on success, and otherwise leaves what was typed, with the reason.
   */
  action?: {
    label: string;
    class?: string;
    disabled?: boolean;
    run?(): unknown;
    submit?(): Promise<unknown>;
  };
  done(): void;
  children: JSX.Element;
}

/** A modal dialog that opens on mount. Enter runs the action, and Esc closes it. */
export function Dialog(props: DialogProps): JSX.Element {
  const id = createUniqueId();
  const [failure, setFailure] = createSignal<string>();
  let isSubmitting = false;
  let dialog!: HTMLDialogElement;
  onMount(() => dialog.showModal());

  // The `close` event is not used: it comes a frame late, and could dismiss a dialog opened by the next key.
  function leave(event: Event): void {
    event.preventDefault();
    dialog.close();
    props.done();
  }

  function submit(event: Event): void {
    event.preventDefault();
    props.action?.run?.();
    if (!props.action?.submit) leave(event);
    else if (!isSubmitting) {
      isSubmitting = true;
      void props.action
        .submit()
        .then(
          () => leave(event),
          ({ message }: Error) => setFailure(message),
        )
        .finally(() => {
          isSubmitting = false;
        });
    }
  }

  return (
    <dialog ref={dialog} class={`modal ${props.class ?? ''}`} aria-labelledby={id} onCancel={leave}>
      <form onSubmit={submit}>
        <h2 id={id}>{props.title}</h2>
        {props.children}
        <ErrorText message={failure()} />
        <footer>
          <button type="button" class="bordered" onClick={leave}>
            {props.action ? 'Cancel' : 'Close'}
          </button>
          <Show when={props.action}>
            <button type="submit" class={props.action?.class ?? 'primary'} disabled={props.action?.disabled}>
              {props.action?.label}
            </button>
          </Show>
        </footer>
      </form>
    </dialog>
  );
}
