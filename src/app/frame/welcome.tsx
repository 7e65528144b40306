import { For, type JSX, Show } from 'solid-js';
import type { Hub } from '../connection/hub.ts';
import { DesktopGaps } from './desktop-gaps.tsx';
import type { Frame } from './frame.ts';

const tips = [
  ['quick-paste', 'Finds and pastes a copy'],
  ['save-clipboard', 'Files what you copied'],
  ['snip-and-extract-clipboard-text', 'Reads text off the screen'],
] as const;

export function Welcome(props: { hub: Hub; frame: Frame }): JSX.Element {
  return (
    <Show when={!props.frame.preferences.welcomed && props.hub.state()}>
      <section class="panel welcome" aria-label="Welcome">
        <h2>Three keys that work in any app</h2>
        <button type="button" class="bordered" onClick={() => props.frame.change({ welcomed: true })}>
          Got it
        </button>
        <dl>
          <For each={tips}>
            {([verb, tip]) => (
              <div>
                <dt>
                  <kbd>{props.hub.hotkey(verb) ?? 'Choose a key in Settings'}</kbd>
                </dt>
                <dd>{tip}</dd>
              </div>
            )}
          </For>
        </dl>
        <DesktopGaps hub={props.hub} />
      </section>
    </Show>
  );
}
