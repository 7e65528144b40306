import { createMemo, type JSX, Show } from 'solid-js';
import type { Check } from '#core/protocol/state.ts';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { inWindowWords } from '../connection/wording.ts';
import { Checks } from '../settings/checks.tsx';

// A check that has failed outright is not listed, because the window always shows those.
const subjects: Record<string, string> = {
  clipboard: 'the clipboard',
  source: 'source apps',
  hotkeys: 'hotkeys',
  bindings: 'hotkeys',
  snip: 'snips',
  paste: 'pasting',
  'file-picker': 'picking files',
  notifications: 'notifications',
  'file-manager': 'opening files',
  tray: 'the tray',
};

/** Says what does not work on this desktop. What a button can fix is always in view. */
export function DesktopGaps(props: { hub: Hub }): JSX.Element {
  const { hub } = props;
  // The checks are too slow to repeat at each copy, which also changes the state.
  const cause = createMemo(() => JSON.stringify([hub.state()?.hotkeys, hub.state()?.problems, hub.notice()]));
  const report = createQuery(() => cause() !== '' && (() => hub.call('hub.doctor', {})));
  const warnings = createMemo((): Check[] =>
    (report().value ?? [])
      .filter(({ status }) => status === 'warning')
      .map((check) => ({ ...check, detail: inWindowWords(check.detail) })),
  );
  const fixable = (): Check[] => warnings().filter(({ remedy }) => remedy);
  const others = (): Check[] => warnings().filter(({ name, remedy }) => !remedy && name in subjects);
  return (
    <>
      <Show when={fixable().length > 0}>
        <Checks hub={hub} label="To set up" checks={fixable()} />
      </Show>
      <Show when={others().length > 0}>
        <details>
          <summary>
            Limited on this desktop: {[...new Set(others().map(({ name }) => subjects[name]))].join(', ')}
          </summary>
          <Checks hub={hub} label="Limits of this desktop" checks={others()} />
        </details>
      </Show>
    </>
  );
}
