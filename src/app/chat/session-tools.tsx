import { createSignal, type JSX, Show } from 'solid-js';
import { type ChatKind, type ChatView, type ListedChat, maxTitleLength } from '#core/chat/chat.ts';
import { Dialog } from '../components/dialog.tsx';
import { Icon } from '../components/icon.tsx';
import { Menu, type MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import { setChatState } from './store.ts';

const maxListed = 30;

export function titleOf({ title, about, createdAt }: ListedChat): string {
  const when = new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return title || about || `Chat of ${when}`;
}

export function SessionTools(props: {
  hub: Hub;
  kind: ChatKind;
  sessions: ListedChat[];
  view?: ChatView;
}): JSX.Element {
  const { hub } = props;
  const [dialog, setDialog] = createSignal<{ name: 'rename' | 'delete'; view: ChatView }>();
  const choose = (sessionId: string | null): void => setChatState('chosen', props.kind, sessionId);

  const sessions = (): MenuItem[] =>
    props.sessions.slice(0, maxListed).map((session) => ({
      label: titleOf(session),
      checked: session.sessionId === props.view?.sessionId,
      run: () => choose(session.sessionId),
    }));

  function more(): MenuItem[] {
    const { view } = props;
    const items: (MenuItem | false | undefined)[] = [
      view &&
        view.turns.length > 0 && {
          label: 'Save the transcript to the space',
          icon: 'save',
          run: () =>
            hub.call('chat.save', { sessionId: view.sessionId }).catch(hub.notifyFailure('Not saved')),
        },
      view && { label: 'Rename…', icon: 'save_edit', run: () => setDialog({ name: 'rename', view }) },
      view && { label: 'Delete…', icon: 'forget', run: () => setDialog({ name: 'delete', view }) },
      {
        label: 'Chat settings',
        icon: 'options',
        run: () => hub.showSurface({ name: 'settings', page: 'chat' }),
      },
    ];
    return items.filter((item) => typeof item === 'object');
  }

  return (
    <>
      <button type="button" title="New chat" aria-label="New chat" onClick={() => choose(null)}>
        <Icon name="add" />
      </button>
      <Menu label="Sessions" items={sessions()} disabled={props.sessions.length === 0}>
        <Icon name="history" />
      </Menu>
      <Menu label="More for this chat" items={more()}>
        <Icon name="more" />
      </Menu>
      <Show when={dialog()} keyed>
        {({ name, view }) =>
          (name === 'rename' ? RenameDialog : DeleteDialog)({ hub, view, done: () => setDialog(undefined) })
        }
      </Show>
    </>
  );
}

interface SessionDialogProps {
  hub: Hub;
  view: ChatView;
  done(): void;
}

function RenameDialog({ hub, view: { sessionId, title }, done }: SessionDialogProps): JSX.Element {
  let box!: HTMLInputElement;
  const run = (): unknown =>
    hub.call('chat.setTitle', { sessionId, title: box.value }).catch(hub.notifyFailure('Not renamed'));
  return (
    <Dialog title="Rename this chat" action={{ label: 'Rename', run }} done={done}>
      <input ref={box} aria-label="Title" dir="auto" maxLength={maxTitleLength} value={title ?? ''} />
      <p class="muted">The title is kept after SmrtHub exits. The messages are not.</p>
    </Dialog>
  );
}

function DeleteDialog({ hub, view: { sessionId }, done }: SessionDialogProps): JSX.Element {
  const run = (): unknown =>
    hub.call('chat.delete', { sessionId, confirm: true }).catch(hub.notifyFailure('Not deleted'));
  return (
    <Dialog title="Delete this chat?" action={{ label: 'Delete', class: 'dangerous', run }} done={done}>
      <p class="muted">Its messages are gone for good. A transcript that you saved stays in the space.</p>
    </Dialog>
  );
}
