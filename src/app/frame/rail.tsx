import { For, type JSX, Show } from 'solid-js';
import logo from '../../../resources/icons/app.svg';
import { Icon, type IconName } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Frame } from './frame.ts';

const sourceIcons: Record<string, IconName> = { web: 'web', file: 'file' };

/** The side rail. Its rows line up with the title row, the control row and the three cards. */
export function Rail(props: { hub: Hub; frame: Frame; besideCards: boolean; toChat(): void }): JSX.Element {
  const rows = (): [IconName, string][] => {
    const clip = props.hub.state()?.clip;
    return [
      [sourceIcons[clip?.sourceType ?? ''] ?? 'app', 'Source name'],
      ['link', 'Source path'],
      [clip?.withheld ? 'shield' : (clip?.fragments[0]?.type ?? 'clipboard'), 'Clipboard'],
    ];
  };
  const inChat = (): boolean => props.hub.surface()?.name === 'chat';
  const inSettings = (): boolean => props.hub.surface()?.name === 'settings';
  return (
    <aside class="rail" aria-label="Rail">
      <h1>
        <img src={logo} alt="" width="28" height="28" />
        <span>SmrtHub</span>
      </h1>
      <button
        type="button"
        title="Labels"
        aria-expanded={props.frame.preferences.railOpen}
        onClick={props.frame.toggleRail}
      >
        <Icon name="rail" />
        <span>Labels</span>
      </button>
      <Show when={!props.frame.preferences.collapsed}>
        <For each={props.besideCards ? rows() : []}>
          {([icon, label]) => (
            <p title={label} aria-hidden="true">
              <Icon name={icon} />
              <span>{label}</span>
            </p>
          )}
        </For>
        <button
          type="button"
          class="to-chat"
          title="Chat (Ctrl+J)"
          aria-pressed={inChat()}
          onClick={() => (inChat() ? props.hub.showSurface(undefined) : props.toChat())}
        >
          <Icon name="chat" />
          <span>Chat</span>
        </button>
        <button
          type="button"
          title="Settings (Ctrl+,)"
          aria-pressed={inSettings()}
          onClick={() => props.hub.showSurface(inSettings() ? undefined : { name: 'settings' })}
        >
          <Icon name="settings" />
          <span>Settings</span>
        </button>
      </Show>
    </aside>
  );
}
