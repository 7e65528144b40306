import { createSignal, type JSX, onMount, Show } from 'solid-js';
import type { HubError } from '#core/errors.ts';
import { ErrorText } from '../components/error-text.tsx';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import type { Frame } from '../frame/frame.ts';
import { Problems } from '../notices/notices.tsx';
import './encryption.css';

/** The whole window while the hub has no key. */
export default function Locked({ hub, frame }: { hub: Hub; frame: Frame }): JSX.Element {
  const status = createQuery(() => hub.connection() === 'open' && (() => hub.call('encryption.status', {})));
  const [failure, setFailure] = createSignal<string>();
  const [isTrying, setTrying] = createSignal(false);
  const hasPassphrase = (): boolean => !status().value || status().value?.keyFrom === 'passphrase';
  let field!: HTMLInputElement;
  onMount(() => {
    frame.expand();
    field.focus();
  });

  async function unlock(passphrase?: string): Promise<void> {
    if (isTrying()) return;
    setTrying(true);
    setFailure(undefined);
    await hub.call('encryption.unlock', { passphrase }).catch(({ message }: HubError) => {
      setFailure(message);
      field.select();
    });
    setTrying(false);
  }

  return (
    <main class="locked">
      <Problems hub={hub} />
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void unlock(field.value);
        }}
      >
        <h1>
          <Icon name="lock" />
          SmrtHub is locked
        </h1>
        <p class="muted">
          {hasPassphrase()
            ? 'Your history is encrypted.'
            : "The system's keyring did not give the key to your history."}{' '}
          No copy is read or kept until you unlock it.
        </p>
        <label>
          {hasPassphrase() ? 'Passphrase or recovery key' : 'Recovery key'}
          <input
            ref={field}
            type="password"
            required
            maxLength={1024}
            autocomplete="off"
            aria-invalid={Boolean(failure())}
          />
        </label>
        <ErrorText message={failure()} />
        <footer>
          <button type="button" class="bordered" onClick={() => hub.run('exit-smrthub')}>
            Exit
          </button>
          <Show when={!hasPassphrase()}>
            <button type="button" class="bordered" onClick={() => unlock()}>
              Try the keyring again
            </button>
          </Show>
          <button type="submit" class="primary">
            {isTrying() ? 'Unlocking…' : 'Unlock'}
          </button>
        </footer>
      </form>
    </main>
  );
}
