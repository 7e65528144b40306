import { createSignal, type JSX, Show } from 'solid-js';
import { Dialog } from '../components/dialog.tsx';

interface Props {
  title: string;
  action: string;
  usesPassphrase: boolean;
  /** The passphrase is undefined for the keyring. */
  submit(passphrase: string | undefined): Promise<unknown>;
  done(): void;
}

/** Asks what is to give the key: the keyring or a passphrase. */
export function KeyDialog(props: Props): JSX.Element {
  const [usesPassphrase, setUsesPassphrase] = createSignal(props.usesPassphrase);
  const [first, setFirst] = createSignal('');
  const [second, setSecond] = createSignal('');

  async function submit(): Promise<unknown> {
    if (usesPassphrase() && first() !== second()) throw new Error('The two passphrases differ.');
    return props.submit(usesPassphrase() ? first() : undefined);
  }

  const choice = (isPassphrase: boolean, label: string): JSX.Element => (
    <label class="choice">
      <input
        type="radio"
        name="key"
        checked={usesPassphrase() === isPassphrase}
        onChange={() => setUsesPassphrase(isPassphrase)}
      />
      {label}
    </label>
  );
  const secret = (label: string, set: (value: string) => void): JSX.Element => (
    <input
      type="password"
      required
      maxLength={1024}
      autocomplete="off"
      aria-label={label}
      placeholder={label}
      onInput={({ target }) => set(target.value)}
    />
  );

  return (
    <Dialog title={props.title} class="key-dialog" action={{ label: props.action, submit }} done={props.done}>
      {choice(false, "Keep the key in the system's keyring, and ask nothing")}
      {choice(true, 'Ask for a passphrase at each start')}
      <Show when={usesPassphrase()}>
        <div class="passphrases">
          {secret('New passphrase', setFirst)}
          {secret('The same again', setSecond)}
        </div>
      </Show>
    </Dialog>
  );
}
