import { createSignal, type JSX, Show } from 'solid-js';

/**
 * A button that asks first. It turns into Cancel, and the button that goes ahead appears beside it, so that
 * pressing twice in one place does nothing.
 */
export function ConfirmButton(props: {
  label: string;
  /** The label of the button that goes ahead. */
  question: string;
  /** What the button acts on, for screen readers when there are several such buttons. */
  subject?: string;
  onConfirming?(isConfirming: boolean): void;
  run(): unknown;
}): JSX.Element {
  const [isConfirming, setConfirming] = createSignal(false);
  const named = (label: string): string | undefined => props.subject && `${label} ${props.subject}`;
  let opener!: HTMLButtonElement;

  function update(confirming: boolean): void {
    // Cancel covers all of the first button's place, even where its label is shorter.
    opener.style.minWidth = confirming ? `${opener.offsetWidth}px` : '';
    opener.focus();
    setConfirming(confirming);
    props.onConfirming?.(confirming);
  }

  return (
    <span class="with-button">
      <Show when={isConfirming()}>
        <button
          type="button"
          class="dangerous"
          aria-label={named(props.question)}
          onClick={() => {
            update(false);
            props.run();
          }}
        >
          {props.question}
        </button>
      </Show>
      <button
        ref={opener}
        type="button"
        class="bordered"
        aria-label={isConfirming() ? undefined : named(props.label)}
        onClick={() => update(!isConfirming())}
      >
        {isConfirming() ? 'Cancel' : props.label}
      </button>
    </span>
  );
}
