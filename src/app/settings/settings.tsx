import { createMemo, For, type JSX, Match, Show, Switch } from 'solid-js';
import type { ProviderTarget } from '#core/protocol/state.ts';
import { AutomationPage } from '../automation/automation-page.tsx';
import { Icon } from '../components/icon.tsx';
import { Menu } from '../components/menu.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { EncryptionFields } from '../encryption/encryption-fields.tsx';
import { RetentionPage } from '../evidence/retention-page.tsx';
import { StoragePage } from '../evidence/storage-page.tsx';
import { SupportPage } from '../evidence/support-page.tsx';
import { Languages } from '../extraction/languages.tsx';
import type { Frame } from '../frame/frame.ts';
import { SurfacePage } from '../frame/surface.tsx';
import { ProvidersPage } from '../providers/providers-page.tsx';
import { UpdatesPage } from '../updates/updates-page.tsx';
import { Form } from './form.tsx';
import { Hotkeys } from './hotkeys.tsx';
import { settingsPages } from './pages.ts';
import { Spaces } from './spaces.tsx';
import { Status } from './status.tsx';
import './settings.css';

export default function Settings(props: {
  hub: Hub;
  frame: Frame;
  page: string | undefined;
  target?: ProviderTarget;
}): JSX.Element {
  const { hub, frame } = props;
  const known = (): (typeof settingsPages)[number] | undefined =>
    settingsPages.find(({ page }) => page === props.page);
  const current = createMemo(() => known() ?? settingsPages[0]);
  const creating = (): boolean => props.page === 'new-space';

  async function welcomeAgain(): Promise<void> {
    await frame.change({ welcomed: false });
    hub.showSurface(undefined);
  }

  // This menu replaces the list of pages when the window is too short for it.
  const pageMenu = (
    <Menu
      label={`Page: ${current().title}`}
      class="bordered page-menu"
      items={settingsPages.map(({ page, title, icon }) => ({
        label: title,
        icon,
        checked: page === current().page,
        run: () => hub.showSurface({ name: 'settings', page }),
      }))}
    >
      <Icon name={current().icon} />
      {current().title}
      <Icon name="down" />
    </Menu>
  );

  return (
    <SurfacePage hub={hub} title="Settings" tools={pageMenu}>
      <div class="settings">
        <nav aria-label="Settings pages">
          <For each={settingsPages}>
            {({ page, title, icon }) => (
              <button
                type="button"
                title={title}
                classList={{ toggled: page === current().page }}
                aria-current={page === current().page ? 'page' : undefined}
                onClick={() => hub.showSurface({ name: 'settings', page })}
              >
                <Icon name={icon} />
                <span>{title}</span>
              </button>
            )}
          </For>
        </nav>
        <Scroller label={current().title} class="page">
          <Show when={props.page && !known() && !creating()}>
            <p class="problem" role="alert">
              <Icon name="warning" />
              This version has no such settings page.
            </p>
          </Show>
          <Show when={current().page === 'extract-text'}>
            <Languages hub={hub} />
          </Show>
          <Show when={current().page === 'privacy'}>
            <EncryptionFields hub={hub} />
          </Show>
          <Switch>
            <Match when={current().page === 'spaces'}>
              <Spaces hub={hub} creating={creating()} />
            </Match>
            <Match when={current().page === 'hotkeys'}>
              <Hotkeys hub={hub} />
            </Match>
            <Match when={current().page === 'providers'}>
              <ProvidersPage hub={hub} target={props.target} />
            </Match>
            <Match when={current().page === 'automation'}>
              <AutomationPage hub={hub} />
            </Match>
            <Match when={current().page === 'support'}>
              <SupportPage hub={hub} />
            </Match>
            <Match when={current().page === 'storage'}>
              <StoragePage hub={hub} />
            </Match>
            <Match when={current().page === 'retention'}>
              <RetentionPage hub={hub} />
            </Match>
            <Match when={current().page === 'updates'}>
              <UpdatesPage hub={hub} />
            </Match>
            <Match when={current().page === 'status'}>
              <Status hub={hub} />
            </Match>
            <Match when={true}>
              <Form hub={hub} page={current().page} />
            </Match>
          </Switch>
          <Show when={current().page === 'appearance'}>
            <div class="field">
              <span>The three keys</span>
              <button type="button" class="bordered" onClick={welcomeAgain}>
                Show again
              </button>
            </div>
          </Show>
        </Scroller>
      </div>
    </SurfacePage>
  );
}
