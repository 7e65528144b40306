import { createSignal, type JSX } from 'solid-js';

/** A button that must be pressed twice. Losing the focus cancels the first press. */
export function ConfirmButton(props: {
  label: string;
  /** The label shown after the first press. */
  question: string;
  /** What the button acts on, for screen readers when there are several such buttons. */
  subject?: string;
  onConfirming?(isConfirming: boolean): void;
  run(): unknown;
}): JSX.Element {
  const [isConfirming, setConfirming] = createSignal(false);
  const label = (): string => (isConfirming() ? props.question : props.label);

  function update(confirming: boolean): void {
    setConfirming(confirming);
    props.onConfirming?.(confirming);
  }

  return (
    <button
      type="button"
      class={isConfirming() ? 'dangerous' : 'bordered'}
      aria-label={props.subject && `${label()} ${props.subject}`}
      onBlur={() => update(false)}
      onClick={() => {
        update(!isConfirming());
        if (!isConfirming()) props.run();
      }}
    >
      {label()}
    </button>
  );
}
