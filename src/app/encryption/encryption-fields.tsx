import { createSignal, type JSX, Match, onCleanup, Show, Switch } from 'solid-js';
import type { CallOptions } from '#core/protocol/client.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import type { SwitchReport } from '#core/protocol/methods/encryption.ts';
import { Dialog } from '../components/dialog.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { KeyDialog } from './key-dialog.tsx';
import './encryption.css';

/** The switch in the privacy settings, with what belongs to it. */
export function EncryptionFields({ hub }: { hub: Hub }): JSX.Element {
  const query = createQuery(() => hub.state() && (() => hub.call('encryption.status', {})));
  const [dialog, setDialog] = createSignal<'on' | 'change'>();
  const [progress, setProgress] = createSignal<Progress>();
  const [recoveryKey, setRecoveryKey] = createSignal<string | null>();
  const state = (): string => query().value?.state ?? 'off';
  const isOn = (): boolean => state() === 'on' || state() === 'encrypting';
  const isUnfinished = (): boolean => state() === 'encrypting' || state() === 'decrypting';
  let isShown = true;
  onCleanup(() => {
    isShown = false;
  });

  /** Resolves once the switch has begun, so that a dialog can show why it could not. */
  function runSwitch(start: (options: CallOptions) => Promise<SwitchReport>): Promise<unknown> {
    let hasBegun = false;
    return new Promise((begun, refused) => {
      function onProgress(next: Progress): void {
        hasBegun = true;
        begun(setProgress(next));
      }
      start({ onProgress })
        .then((report) => begun(finish(report)))
        .catch((error: Error) => (hasBegun ? notifyFailure(error) : refused(error)))
        .finally(() => setProgress(undefined));
    });
  }

  function finish({ state: reached, unchanged }: SwitchReport): void {
    const title = `Encryption is ${reached}`;
    hub.showNotice(
      unchanged.length > 0
        ? {
            level: 'warning',
            title,
            message: `These could not be read, and stay as they were: ${unchanged.join(', ')}`,
          }
        : { level: 'info', title, message: 'Backups outside “SmrtHub Backups” stay as they were made.' },
    );
    // It is given only once, so it waits for a page that can show it.
    if (reached === 'on' && isShown) showRecoveryKey();
  }

  const notifyFailure = hub.notifyFailure('Encryption was not switched');
  const turnOn = (passphrase?: string): Promise<unknown> =>
    runSwitch((options) => hub.call('encryption.enable', { passphrase }, options));
  const turnOff = (): Promise<unknown> => runSwitch((options) => hub.call('encryption.disable', {}, options));

  function showRecoveryKey(): void {
    hub
      .call('encryption.takeRecoveryKey', {})
      .then((taken) => setRecoveryKey(taken.recoveryKey), hub.notifyFailure('No recovery key'));
  }

  async function toggle(event: Event): Promise<void> {
    // The box follows the hub, not the click.
    event.preventDefault();
    if (progress()) return;
    if (state() === 'off') return void setDialog('on');
    if (!isOn()) return void turnOn().catch(notifyFailure);
    const message =
      'Anyone who gets this disk or a new backup can then read your history. Backups that you keep elsewhere will need their passphrase or the recovery key.';
    if (await hub.ask({ title: 'Turn encryption off?', message, action: 'Turn off' }))
      turnOff().catch(notifyFailure);
  }

  return (
    <Show when={query().value}>
      {(status) => (
        <>
          <div class="field">
            <div>
              <label for="encryption">Encrypt what is remembered</label>
              <p class="muted" id="encryption-hint">
                History, the search index, chats and backups. Files in your spaces stay ordinary files, and
                are not encrypted.
              </p>
            </div>
            <input
              id="encryption"
              type="checkbox"
              aria-describedby="encryption-hint"
              checked={isOn()}
              onClick={toggle}
            />
          </div>
          <Switch>
            <Match when={progress()}>
              {(now) => (
                <div class="field">
                  <span id="encryption-progress">{isOn() ? 'Encrypting…' : 'Decrypting…'}</span>
                  <progress aria-labelledby="encryption-progress" max={now().total || 1} value={now().done} />
                </div>
              )}
            </Match>
            <Match when={isUnfinished()}>
              <div class="field">
                <span>
                  {isOn() ? 'Not everything is encrypted yet.' : 'Not everything is decrypted yet.'}
                </span>
                <button
                  type="button"
                  class="bordered"
                  onClick={() => (isOn() ? turnOn() : turnOff()).catch(notifyFailure)}
                >
                  Finish
                </button>
              </div>
            </Match>
            <Match when={isOn()}>
              <div class="field">
                <span>{keySources[status().keyFrom ?? 'none']}</span>
                <Show when={status().hasUnseenRecoveryKey}>
                  <button type="button" class="primary" onClick={showRecoveryKey}>
                    Show the recovery key
                  </button>
                </Show>
                <button type="button" class="bordered" onClick={() => setDialog('change')}>
                  Change…
                </button>
              </div>
            </Match>
          </Switch>
          <Show when={dialog()} keyed>
            {(purpose) => (
              <KeyDialog
                title={purpose === 'on' ? 'Encrypt what is remembered' : 'Change how SmrtHub unlocks'}
                action={purpose === 'on' ? 'Encrypt' : 'Change'}
                usesPassphrase={status().keyFrom === 'passphrase'}
                submit={
                  purpose === 'on' ? turnOn : (passphrase) => hub.call('encryption.protect', { passphrase })
                }
                done={() => setDialog(undefined)}
              />
            )}
          </Show>
          <Show when={recoveryKey()} keyed>
            {(key) => (
              <Dialog title="Your recovery key" class="key-dialog" done={() => setRecoveryKey(undefined)}>
                <code class="recovery-key">{key}</code>
                <p>
                  It is shown only this once. Write it down, and keep it away from this computer: without it
                  or the {status().keyFrom}, nobody can open your history or its backups.
                </p>
              </Dialog>
            )}
          </Show>
        </>
      )}
    </Show>
  );
}

const keySources = {
  keyring: "The key is in the system's keyring.",
  passphrase: 'A passphrase unlocks SmrtHub at each start.',
  none: 'Only the recovery key unlocks SmrtHub.',
};
