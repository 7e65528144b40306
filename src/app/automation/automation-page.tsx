import { createSignal, type JSX, Show } from 'solid-js';
import { ConfirmButton } from '../components/confirm-button.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { Form } from '../settings/form.tsx';
import './automation.css';

export function AutomationPage(props: { hub: Hub }): JSX.Element {
  const { hub } = props;
  const bridge = createQuery(() => hub.state() && (() => hub.call('bridge.status', {})));
  const [renewing, setRenewing] = createSignal(false);
  const announce = (title: string, message: string): void =>
    hub.showNotice({ level: 'info', title, message });

  function copy(): void {
    hub
      .call('bridge.copyToken', {})
      .then(
        () => announce('Token copied', 'It is not in history.'),
        hub.notifyFailure('The token was not copied'),
      );
  }

  function renew(): void {
    hub
      .call('bridge.token', { renew: true })
      .then(
        () => announce('Token renewed', 'Copy the new one to your programs.'),
        hub.notifyFailure('The token was not renewed'),
      );
  }

  return (
    <>
      <Form hub={hub} page="automation" />
      <Show when={bridge().value?.problem}>
        <p class="field error-text" role="alert">
          {bridge().value?.problem}
        </p>
      </Show>
      <Show when={bridge().value?.address}>
        <div class="field">
          <div>
            <span>Token</span>
            <p class="muted" aria-live="polite">
              {renewing() ? 'Programs with the old one will be refused.' : `For ${bridge().value?.address}`}
            </p>
          </div>
          <button type="button" class="bordered" aria-label="Copy the token" onClick={copy}>
            Copy
          </button>
          <ConfirmButton label="Renew…" question="Renew now" onConfirming={setRenewing} run={renew} />
        </div>
      </Show>
      <div class="field">
        <div>
          <span>Assistants</span>
          <p class="muted">
            Add this command to an assistant as an MCP server. It can then search and read your archive and
            your documents, and can change nothing.
          </p>
        </div>
        <code class="command">smrthub mcp</code>
      </div>
    </>
  );
}
