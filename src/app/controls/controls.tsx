import { type JSX, Show } from 'solid-js';
import logo from '../../../resources/icons/app.svg';
import type { Hub } from '../connection/hub.ts';
import { Icon, type IconName } from '../icon.tsx';
import './controls.css';

export function Controls(props: { hub: Hub }): JSX.Element {
  const paused = (): boolean => props.hub.state()?.paused ?? false;
  const saveHotkey = (): string | undefined =>
    props.hub
      .state()
      ?.hotkeys.find(({ name, status }) => name === 'HOTKEY_SMRTSAVE' && status === 'registered')?.binding;

  function Action(button: {
    verb: string;
    icon: IconName;
    label: string;
    class?: string;
    children?: JSX.Element;
  }): JSX.Element {
    return (
      <button
        type="button"
        class={button.class}
        title={button.label}
        aria-label={button.label}
        disabled={props.hub.link() !== 'open'}
        onClick={() => props.hub.run(button.verb)}
      >
        <Icon name={button.icon} />
        {button.children}
      </button>
    );
  }

  return (
    <header class="controls">
      <h1>
        <img src={logo} alt="SmrtHub" width="28" height="28" />
      </h1>
      <Action verb="save-clipboard" icon="save" label="Save" class="primary">
        {props.hub.state()?.collection ? 'Save all' : 'Save'}{' '}
        <Show when={saveHotkey()}>{(binding) => <kbd>{binding()}</kbd>}</Show>
      </Action>
      <Action verb="save-clipboard-as" icon="save_edit" label="Save as…" />
      <Action
        verb="start-collecting"
        icon="collections"
        label="Collect"
        class={props.hub.state()?.collection ? 'engaged' : ''}
      >
        Collect
      </Action>
      <Action
        verb="toggle-pause"
        icon={paused() ? 'play' : 'pause'}
        label={paused() ? 'Resume' : 'Pause'}
        class={paused() ? 'engaged' : ''}
      >
        {paused() ? 'Resume' : 'Pause'}
      </Action>
      <Show when={props.hub.state()?.space}>
        {(space) => (
          <Action
            verb="open-smrtspace-folder"
            icon="folder_open"
            label={`Open ${space().name}`}
            class="space"
          >
            <span class="truncated">{space().name}</span>
          </Action>
        )}
      </Show>
      <Action verb="exit-smrthub" icon="power" label="Exit SmrtHub" class="exit" />
    </header>
  );
}
