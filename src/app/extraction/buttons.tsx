import { createSignal, type JSX } from 'solid-js';
import { findAction } from '#core/actions.ts';
import type { Hub } from '../connection/hub.ts';
import { Icon, type IconName } from '../icon.tsx';
import './extraction.css';

export function ExtractButtons(props: { hub: Hub }): JSX.Element {
  const [recursive, setRecursive] = createSignal(false);

  function Action(button: {
    verb: string;
    icon: IconName;
    label: string;
    args?: Record<string, unknown>;
  }): JSX.Element {
    const hint = (): string => {
      const hotkey = props.hub
        .state()
        ?.hotkeys.find(({ verb, status }) => verb === button.verb && status === 'registered');
      return `${findAction(button.verb)?.title}${hotkey ? ` (${hotkey.binding})` : ''}`;
    };
    return (
      <button
        type="button"
        title={hint()}
        disabled={props.hub.link() !== 'open'}
        onClick={() => props.hub.run(button.verb, button.args)}
      >
        <Icon name={button.icon} />
        {button.label}
      </button>
    );
  }

  return (
    <section class="extract" aria-label="Extract">
      <Action verb="open-screen-clip" icon="screenshot" label="Snip" />
      <Action verb="snip-and-extract-clipboard-text" icon="scan_text" label="Snip to text" />
      <Action verb="extract-clipboard-text" icon="clipboard" label="To text" />
      <Action verb="extract-documents-structured" icon="files" label="Files" />
      <Action
        verb="extract-folder-structured"
        icon="folder"
        label="Folder"
        args={{ recursive: recursive() }}
      />
      <label>
        <input type="checkbox" onChange={({ currentTarget }) => setRecursive(currentTarget.checked)} />
        Subfolders
      </label>
    </section>
  );
}
