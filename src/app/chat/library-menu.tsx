import type { JSX } from 'solid-js';
import type { ChatView } from '#core/chat/chat.ts';
import type { Params } from '#core/protocol/methods.ts';
import { Icon } from '../components/icon.tsx';
import { Menu, type MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import { ensureSession } from './store.ts';

/** Chooses the space or folder in which each question looks for passages. */
export function LibraryMenu(props: { hub: Hub; view?: ChatView }): JSX.Element {
  const { hub } = props;
  const library = (): ChatView['library'] => props.view?.library;

  const choose = (wanted: Omit<Params<'chat.setLibrary'>, 'sessionId'>) => async (): Promise<void> => {
    try {
      const sessionId = await ensureSession(hub, props.view?.sessionId);
      await hub.call('chat.setLibrary', { sessionId, history: library()?.history, ...wanted });
    } catch (error) {
      if (Object(error).code !== 'cancelled') hub.notifyFailure('Not changed')(error as Error);
    }
    document.getElementById('question')?.focus();
  };

  function items(): MenuItem[] {
    const { folder, history } = library() ?? {};
    const spaces = hub.state()?.spaces ?? [];
    const isSpace = spaces.some(({ root }) => root === folder);
    const historyItem: MenuItem = {
      label: history ? 'Leave history out' : 'Look in history too',
      icon: 'history',
      run: choose({ folder, history: !history }),
    };
    return [
      { label: 'None', checked: !folder, run: choose({}) },
      ...spaces.map(({ id, name, root }) => ({
        label: name,
        checked: root === folder,
        run: choose({ space: id }),
      })),
      { label: 'A folder…', checked: Boolean(folder) && !isSpace, run: choose({ pick: true }) },
      ...(folder ? [historyItem] : []),
    ];
  }

  return (
    <Menu label="Ask your library" heading="Find passages in" class={library() && 'toggled'} items={items()}>
      <Icon name="search" />
    </Menu>
  );
}
