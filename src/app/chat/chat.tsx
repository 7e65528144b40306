import { createEffect, createMemo, createSignal, For, type JSX, on, onCleanup, Show } from 'solid-js';
import { type ChatKind, type ChatView, chatKinds, chatNames } from '#core/chat/chat.ts';
import type { Surface } from '#core/protocol/state.ts';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { SurfacePage } from '../frame/surface.tsx';
import { createProfiles } from '../providers/profiles.ts';
import { Composer } from './composer.tsx';
import { EmptyChat } from './empty-chat.tsx';
import { SessionTools, titleOf } from './session-tools.tsx';
import { Source } from './source.tsx';
import { attachFiles, chatState, sessionToShow, setChatState } from './store.ts';
import { Transcript } from './transcript.tsx';
import './chat.css';

export default function Chat(props: { hub: Hub; surface: Extract<Surface, { name: 'chat' }> }): JSX.Element {
  const { hub } = props;
  const kind = createMemo(() => props.surface.kind);
  createEffect(() => props.surface.sessionId && setChatState('chosen', kind(), props.surface.sessionId));

  // The list and the session are fetched together, so that a deleted session is never requested.
  const loaded = createQuery(() => {
    const [shown, chosen] = [kind(), chatState.chosen[kind()]];
    hub.chatRevision();
    if (hub.connection() !== 'open') return undefined;
    return async () => {
      const sessions = await hub.call('chat.list', { kind: shown });
      const sessionId = sessionToShow(shown, sessions, chosen);
      return {
        kind: shown,
        sessions,
        view: sessionId ? await hub.call('chat.show', { sessionId }) : undefined,
      };
    };
  });
  const current = (): ReturnType<typeof loaded>['value'] =>
    loaded().value?.kind === kind() ? loaded().value : undefined;
  const view = (): ChatView | undefined => current()?.view;
  const sessionId = createMemo(() => view()?.sessionId);
  const profiles = createProfiles(hub);
  const [cited, setCited] = createSignal<number>();
  const [citingTurn, setCitingTurn] = createSignal<number>();
  createEffect(on(sessionId, () => setCited(undefined)));
  onCleanup(
    hub.takeDroppedFiles((paths) =>
      attachFiles(hub, kind(), sessionId(), paths).catch(hub.notifyFailure('Not attached')),
    ),
  );
  let opener: Element | null = null;

  function openSource(number: number, turn?: number): void {
    setCitingTurn(turn);
    opener = document.activeElement;
    setCited(number);
  }
  function closeSource(): void {
    setCited(undefined);
    if (opener instanceof HTMLElement) opener.focus();
  }
  function onKeyDown(event: KeyboardEvent): void {
    const id = sessionId();
    if (event.key !== 'Escape' || !id || document.querySelector('dialog[open]')) return;
    if (cited() !== undefined) closeSource();
    else if (view()?.turns.at(-1)?.status === 'answering') void hub.call('chat.stop', { sessionId: id });
    else return;
    event.preventDefault();
  }

  const title = (): string => {
    const listed = current()?.sessions.find((session) => session.sessionId === sessionId());
    return listed && (listed.title || listed.about) ? titleOf(listed) : chatNames[kind()];
  };
  const tools = (
    <>
      <Switcher hub={hub} kind={kind()} />
      <SessionTools hub={hub} kind={kind()} sessions={current()?.sessions ?? []} view={view()} />
    </>
  );

  return (
    <SurfacePage hub={hub} title={title()} tools={tools} onKeyDown={onKeyDown}>
      <div class="chat" classList={{ citing: cited() !== undefined }}>
        <div class="panes">
          <Show
            when={view()?.turns.length ? view() : undefined}
            fallback={
              <EmptyChat
                hub={hub}
                kind={kind()}
                view={view()}
                error={loaded().error}
                isLoaded={Boolean(current())}
                open={openSource}
              />
            }
          >
            {(shown) => <Transcript hub={hub} view={shown()} profile={profiles.chosen()} open={openSource} />}
          </Show>
          <Show when={cited() !== undefined && view()}>
            {(shown) => (
              <Source
                hub={hub}
                view={shown()}
                number={cited() ?? 1}
                turn={citingTurn()}
                goTo={setCited}
                close={closeSource}
              />
            )}
          </Show>
        </div>
        <Show when={kind() === 'general' || view()?.document}>
          <Composer hub={hub} kind={kind()} view={view()} profiles={profiles} open={openSource} />
        </Show>
      </div>
    </SurfacePage>
  );
}

function Switcher(props: { hub: Hub; kind: ChatKind }): JSX.Element {
  return (
    <nav class="switcher" aria-label="Chats">
      <For each={chatKinds}>
        {(kind) => (
          <button
            type="button"
            title={`${chatNames[kind]} (Ctrl+J switches)`}
            aria-label={chatNames[kind]}
            classList={{ toggled: kind === props.kind }}
            aria-current={kind === props.kind ? 'page' : undefined}
            onClick={() => props.hub.showSurface({ name: 'chat', kind })}
          >
            <Icon name={kind === 'general' ? 'chat' : 'file'} />
            <span>{chatNames[kind]}</span>
          </button>
        )}
      </For>
    </nav>
  );
}
