import type { JSX } from 'solid-js';
import { Icon, type IconName } from '../components/icon.tsx';
import { Menu, type MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Frame } from '../frame/frame.ts';
import './controls.css';

/** The toolbar under the title row. */
export function Controls(props: { hub: Hub; frame: Frame }): JSX.Element {
  const { hub, frame } = props;
  const offline = (): boolean => hub.connection() !== 'open';
  const paused = (): boolean => hub.state()?.paused ?? false;
  const collecting = (): boolean => Boolean(hub.state()?.collection);
  const snipVerb = (): string =>
    frame.preferences.snipReads ? 'snip-and-extract-clipboard-text' : 'open-screen-clip';

  function Action(button: {
    verb: string;
    icon: IconName;
    label: string;
    class?: string;
    run?(): void;
  }): JSX.Element {
    const keys = (): string | undefined => hub.hotkey(button.verb);
    return (
      <button
        type="button"
        class={button.class}
        title={keys() ? `${button.label} (${keys()})` : button.label}
        aria-label={button.label}
        disabled={offline()}
        onClick={() => (button.run ? button.run() : hub.run(button.verb))}
      >
        <Icon name={button.icon} />
        <span class="word">{button.label}</span>
      </button>
    );
  }

  const item = (label: string, icon: IconName, verb: string, args?: Record<string, unknown>): MenuItem => ({
    label,
    icon,
    keys: hub.hotkey(verb),
    run: () => hub.run(verb, args),
  });

  return (
    <div class="controls">
      <Action verb="save-clipboard" icon="save" label={collecting() ? 'Save all' : 'Save'} class="primary" />
      <Action verb="save-clipboard-as" icon="save_edit" label="Save as…" class="bare" />
      <Action
        verb="start-collecting"
        icon="collections"
        label="Collect"
        class={collecting() ? 'bare toggled' : 'bare'}
      />
      <hr />
      <Action
        verb={snipVerb()}
        icon={frame.preferences.snipReads ? 'scan_text' : 'screenshot'}
        label={frame.preferences.snipReads ? 'Snip to text' : 'Snip'}
        run={() => frame.whileHidden(() => hub.run(snipVerb()))}
      />
      <Menu
        label="Snip mode"
        class="attached"
        items={[
          {
            label: 'Snip and read',
            checked: frame.preferences.snipReads,
            run: () => frame.change({ snipReads: true }),
          },
          {
            label: 'Snip only',
            checked: !frame.preferences.snipReads,
            run: () => frame.change({ snipReads: false }),
          },
        ]}
      >
        <Icon name="down" />
      </Menu>
      <Menu
        label="Extract"
        disabled={offline()}
        items={[
          item('Files', 'files', 'extract-documents-structured'),
          item('Folder', 'folder', 'extract-folder-structured'),
          item('Folder and subfolders', 'folder_open', 'extract-folder-structured', { recursive: true }),
          item('Clipboard as text', 'text', 'extract-clipboard-text'),
          item('Clipboard as JSON', 'braces', 'extract-clipboard-structured'),
          item('Send a document to AI', 'send', 'send-documents-structured-to-ai'),
          item('Send the clipboard to AI', 'send', 'send-clipboard-structured-to-ai'),
        ]}
      >
        <Icon name="extract" />
        <span class="word">Extract</span>
      </Menu>
      <Menu
        label={`Space: ${hub.state()?.space?.name ?? 'none'}`}
        class="space"
        disabled={offline()}
        items={[
          ...(hub.state()?.spaces ?? []).map(({ id, name, active }) => ({
            label: name,
            checked: active,
            run: () => hub.run('set-active-smrtspace', { id }),
          })),
          item('Open its folder', 'folder_open', 'open-smrtspace-folder'),
          item('New space…', 'folder_add', 'open-smrtspace-create'),
        ]}
      >
        <Icon name="folder" />
        <span class="truncated">{hub.state()?.space?.name}</span>
        <Icon name="down" />
      </Menu>
      <Action
        verb="toggle-pause"
        icon={paused() ? 'play' : 'pause'}
        label={paused() ? 'Resume' : 'Pause'}
        class={paused() ? 'toggled' : 'bare'}
      />
    </div>
  );
}
