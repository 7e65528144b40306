import { createEffect, createSignal, Index, type JSX, onCleanup, Show } from 'solid-js';
import { findAction } from '#core/actions.ts';
import type { HotkeyState } from '#core/protocol/state.ts';
import { formatBinding, parseBinding } from '#core/settings/binding.ts';
import { chordOf } from '../components/chord.ts';
import { Icon } from '../components/icon.tsx';
import { Menu } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';

const statusMessages: Partial<Record<HotkeyState['status'], string>> = {
  taken: 'Another program holds this key. Choose another.',
  unavailable: 'This desktop or keyboard cannot give this key. Status says what to do.',
};
const superKeys = ['Meta', 'Super', 'OS', 'Hyper'];

export function Hotkeys(props: { hub: Hub }): JSX.Element {
  return (
    <Index each={props.hub.state()?.hotkeys}>
      {(hotkey) => <Hotkey hub={props.hub} hotkey={hotkey()} />}
    </Index>
  );
}

function Hotkey(props: { hub: Hub; hotkey: HotkeyState }): JSX.Element {
  const { hub } = props;
  const [recording, setRecording] = createSignal(false);
  const [problem, setProblem] = createSignal('');
  const title = (): string => findAction(props.hotkey.verb)?.title ?? '';
  // WebKitGTK does not report Super as a modifier.
  let superHeld = false;

  createEffect(() => {
    if (!recording()) return;
    const suspension = new AbortController();
    const end = (): unknown => suspension.signal.aborted || setRecording(false);
    hub.call('hotkeys.suspend', {}, suspension).then(end, end);
    onCleanup(() => suspension.abort());
  });

  function store(value: string | undefined): void {
    setRecording(false);
    hub.call('config.set', { key: `hotkeys.${props.hotkey.name}`, value }).then(
      () => setProblem(''),
      ({ message }: Error) =>
        setProblem(message.replace(`hotkeys.${props.hotkey.name} in hotkeys-settings.json`, 'A hotkey')),
    );
  }

  function record(event: KeyboardEvent): void {
    if (!recording()) return;
    const chord = chordOf(event, superHeld);
    if (chord === 'Tab' || chord === 'Shift+Tab') return;
    event.preventDefault();
    event.stopPropagation();
    superHeld ||= superKeys.includes(event.key);
    if (['Control', 'Shift', 'Alt', 'AltGraph', ...superKeys].includes(event.key)) return;
    if (chord === 'Escape') return void stop();
    const binding = parseBinding(chord);
    if (typeof binding === 'string') return void setProblem(`A hotkey ${binding}.`);
    const holder = hub
      .state()
      ?.hotkeys.find((other) => other.name !== props.hotkey.name && other.binding === formatBinding(binding));
    if (holder) setProblem(`${holder.binding} is already the key of "${findAction(holder.verb)?.title}".`);
    else store(formatBinding(binding));
  }

  function stop(): void {
    if (recording()) setProblem('');
    setRecording(false);
  }

  return (
    <div class="field">
      <span>{title()}</span>
      <button
        type="button"
        class="bordered recorder"
        classList={{ toggled: recording() }}
        aria-label={`${title()}: ${recording() ? 'Press the keys' : props.hotkey.binding || 'Off'}`}
        onClick={({ currentTarget }) => {
          currentTarget.focus();
          superHeld = false;
          setRecording(!recording());
        }}
        on:keydown={record}
        onKeyUp={({ key }) => {
          if (superKeys.includes(key)) superHeld = false;
        }}
        onBlur={stop}
      >
        {recording() ? 'Press the keys' : props.hotkey.binding || 'Off'}
      </button>
      <Menu
        label={`More for ${title()}`}
        items={[
          { label: 'Turn off', icon: 'dismiss', run: () => store('') },
          { label: 'Use the default', icon: 'back', run: () => store(undefined) },
        ]}
      >
        <Icon name="more" />
      </Menu>
      <Show when={problem() || statusMessages[props.hotkey.status]}>
        {(text) => (
          <p class="error-text wide" role="alert">
            {text()}
          </p>
        )}
      </Show>
    </div>
  );
}
