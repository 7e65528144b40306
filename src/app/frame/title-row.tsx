import { type JSX, Show } from 'solid-js';
import { Icon } from '../components/icon.tsx';
import { Menu } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import type { Frame } from './frame.ts';

export function TitleRow(props: { hub: Hub; frame: Frame; children: JSX.Element }): JSX.Element {
  const { hub, frame } = props;
  const user = createQuery(() => hub.connection() === 'open' && (() => hub.call('hub.user', {})));
  return (
    <div class="title-row">
      {props.children}
      <div class="corner">
        <button
          type="button"
          title="Always on top"
          aria-label="Always on top"
          aria-pressed={frame.preferences.onTop}
          classList={{ toggled: frame.preferences.onTop }}
          onClick={frame.toggleOnTop}
        >
          <Icon name={frame.preferences.onTop ? 'unpin' : 'pin'} />
        </button>
        <Menu
          label={`Account ${initials(user().value?.name ?? '')}`.trim()}
          heading={user().value?.name}
          items={[
            {
              label: 'Settings',
              icon: 'settings',
              keys: 'Ctrl+,',
              run: () => hub.showSurface({ name: 'settings' }),
            },
            {
              label: 'Status',
              icon: 'health',
              run: () => hub.showSurface({ name: 'settings', page: 'status' }),
            },
            { label: 'Exit SmrtHub', icon: 'power', run: () => hub.run('exit-smrthub') },
          ]}
        >
          <Show when={initials(user().value?.name ?? '')} fallback={<Icon name="person" />}>
            {(letters) => <span class="chip">{letters()}</span>}
          </Show>
        </Menu>
      </div>
    </div>
  );
}

function initials(name: string): string {
  const [first = '', ...rest] = name.match(/(?<![\p{L}\p{M}'’])\p{L}/gu) ?? [];
  return (first + (rest.at(-1) ?? '')).toUpperCase();
}
