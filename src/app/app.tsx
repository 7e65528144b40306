import { createEffect, createMemo, type JSX, lazy, Match, Show, Switch } from 'solid-js';
import type { ChatKind } from '#core/chat/chat.ts';
import type { Surface } from '#core/protocol/state.ts';
import { Bars } from './bars/bars.tsx';
import { chordOf } from './components/chord.ts';
import { whileMounted } from './components/listening.ts';
import type { Hub } from './connection/hub.ts';
import { Controls } from './controls/controls.tsx';
import { DropZone } from './extraction/drop.tsx';
import { Jobs } from './extraction/jobs.tsx';
import type { Frame } from './frame/frame.ts';
import { Rail } from './frame/rail.tsx';
import { TitleRow } from './frame/title-row.tsx';
import { Welcome } from './frame/welcome.tsx';
import { Library } from './library/library.tsx';
import { createLibraryState } from './library/library-state.ts';
import { QueuePanel } from './library/queue-panel.tsx';
import { SearchBox } from './library/search-box.tsx';
import { Problems, QuestionDialog, Toast } from './notices/notices.tsx';
import { QuickPaste } from './quick-paste/quick-paste.tsx';
import { CollectionPanel } from './saving/collection-panel.tsx';
import { SaveAs } from './saving/save-as.tsx';
import { UpdatePanel } from './updates/update-panel.tsx';
import './frame/frame.css';

const Settings = lazy(() => import('./settings/settings.tsx'));
const Chat = lazy(() => import('./chat/chat.tsx'));
const Result = lazy(() => import('./extraction/result.tsx'));

export function App({ hub, frame }: { hub: Hub; frame: Frame }): JSX.Element {
  const library = createLibraryState(hub, frame);
  function shown<Name extends Surface['name']>(name: Name): Extract<Surface, { name: Name }> | undefined {
    return hub.surface()?.name === name ? (hub.surface() as Extract<Surface, { name: Name }>) : undefined;
  }
  const atHome = (): boolean => !shown('settings') && !shown('result') && !shown('chat');
  const lastChat = createMemo<ChatKind>((last) => shown('chat')?.kind ?? last, 'general');
  const toChat = (kind = lastChat()): void => hub.showSurface({ name: 'chat', kind });

  createEffect(() => hub.surface() && frame.expand());
  addEventListener(
    'keydown',
    (event) => {
      const chord = chordOf(event);
      if (frame.poppedUp()) return;
      if (chord === 'Escape') hub.showNotice(undefined);
      if (event.defaultPrevented || document.querySelector('dialog[open]')) return;
      if (chord === 'Ctrl+,') hub.showSurface({ name: 'settings' });
      else if (chord === 'Ctrl+J')
        toChat(shown('chat') && (lastChat() === 'general' ? 'document' : 'general'));
      else if (chord === 'Escape' && !atHome()) {
        hub.showSurface(undefined);
      } else if (chord === 'Escape' || chord === 'Ctrl+F') document.getElementById('search')?.focus();
      else return;
      event.preventDefault();
    },
    whileMounted(),
  );

  return (
    <>
      <div
        class="window"
        style={{ width: pixels(frame.poppedUp()?.width), height: pixels(frame.poppedUp()?.height) }}
        classList={{
          'rail-open': frame.preferences.railOpen,
          collapsed: frame.preferences.collapsed,
          searching: library.text() !== '',
          covered: frame.poppedUp() !== undefined,
        }}
      >
        <Rail hub={hub} frame={frame} besideCards={atHome()} toChat={() => toChat()} />
        {/* Opening a menu expands the window, because two rows have no room for it. */}
        <header onFocusIn={({ target }) => target.closest('[role=menu]') && frame.expand()}>
          <TitleRow hub={hub} frame={frame}>
            <SearchBox
              hub={hub}
              frame={frame}
              library={library}
              listShown={atHome() && !frame.preferences.collapsed}
            />
          </TitleRow>
          <Controls hub={hub} frame={frame} />
        </header>
        <main>
          <Show when={!frame.preferences.collapsed}>
            <Show when={atHome()}>
              <Bars hub={hub} />
            </Show>
            <Problems hub={hub} />
            <Jobs hub={hub} />
            <Switch>
              <Match when={shown('settings')}>
                {(surface) => (
                  <Settings hub={hub} frame={frame} page={surface().page} target={surface().target} />
                )}
              </Match>
              <Match when={shown('chat')}>{(surface) => <Chat hub={hub} surface={surface()} />}</Match>
              <Match when={shown('result')} keyed>
                {({ id, title }) => <Result hub={hub} id={id} title={title} />}
              </Match>
              <Match when={atHome()}>
                <Welcome hub={hub} frame={frame} />
                <UpdatePanel hub={hub} />
                <CollectionPanel hub={hub} />
                <QueuePanel hub={hub} />
                <Library hub={hub} library={library} />
              </Match>
            </Switch>
          </Show>
          <Show when={shown('save-as')} keyed>
            {(surface) => <SaveAs hub={hub} surface={surface} />}
          </Show>
          <QuestionDialog hub={hub} />
          <DropZone hub={hub} />
          <Toast hub={hub} />
        </main>
      </div>
      <Show when={frame.poppedUp()}>
        <QuickPaste hub={hub} frame={frame} />
      </Show>
    </>
  );
}

function pixels(length: number | undefined): string | undefined {
  return length === undefined ? undefined : `${length}px`;
}
