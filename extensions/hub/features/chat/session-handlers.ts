import { type ChatSession, chatNames } from '#core/chat/chat.ts';
import { unknownSource } from '#core/clips/source.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { firstWords, oneLine } from '#core/text/excerpt.ts';
import { plural } from '#core/text/measures.ts';
import type { NotifyUser, OpenWindow } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Logger } from '../../base/logs/logger.ts';
import type { Capture } from '../capture/capture.ts';
import type { Conversations } from './conversation.ts';
import type { Sessions } from './sessions.ts';

interface Dependencies {
  capture: Capture;
  sessions: Sessions;
  conversations: Conversations;
  log: Logger;
  notifyUser: NotifyUser;
  openWindow: OpenWindow;
}

type Name = 'open' | 'create' | 'list' | 'copyList' | 'export' | 'setTitle' | 'delete' | 'purge';

/** The handlers that use only the sessions' metadata. */
export function sessionHandlers(dependencies: Dependencies): Pick<Handlers, `chat.${Name}`> {
  const { sessions, conversations, capture, openWindow, log, notifyUser } = dependencies;

  /** Copies a value to the clipboard as JSON and returns it. Without a desktop, it only returns it. */
  async function copied<Value>(value: Value, message: string): Promise<Value> {
    const content = { type: 'text' as const, text: JSON.stringify(value, null, 2) };
    await capture.put({ content, source: unknownSource, at: Date.now() }, { skipHistory: true }).then(
      () => notifyUser({ level: 'info', title: 'Copied', message }),
      (error: unknown) => hasCode(error, 'no_desktop') || Promise.reject(error),
    );
    return value;
  }

  function remove(targets: ChatSession[], confirm: boolean): { deleted: number } {
    if (!confirm)
      throw new HubError('usage', 'Deleting chat sessions cannot be undone. Add --confirm, or confirm=true.');
    const ids = targets.map(({ sessionId }) => sessionId);
    sessions.remove(ids);
    for (const id of ids) {
      conversations.get(id)?.running?.abort();
      conversations.delete(id);
    }
    log.info('chat.sessions.deleted', { count: ids.length });
    return { deleted: ids.length };
  }

  function about({ sessionId }: ChatSession): string | undefined {
    const held = conversations.get(sessionId);
    return held && ((held.document ?? held.reading)?.title ?? firstWords(held.turns[0]?.question ?? '', 60));
  }

  return {
    'chat.open': ({ kind }) => openWindow({ name: 'chat', kind }).then(() => null),
    'chat.create'({ kind, quiet }) {
      const session = sessions.create(kind);
      conversations.open(session.sessionId);
      log.info('chat.session.created', { kind, sessionId: session.sessionId });
      if (!quiet)
        notifyUser({
          level: 'info',
          title: 'Chat session created',
          message: `It is ready in ${chatNames[kind]}.`,
        });
      return session;
    },
    'chat.list': ({ kind }) => sessions.list(kind).map((session) => ({ ...session, about: about(session) })),
    'chat.copyList'({ kind }) {
      const listed = sessions.list(kind);
      return copied(listed, `The metadata of ${plural(listed.length, 'chat session')}.`);
    },
    'chat.export': ({ sessionId }) => copied(sessions.get(sessionId), 'The metadata of the chat session.'),
    'chat.setTitle'({ sessionId, title, 'clear-title': clear }) {
      if (clear ? title : title === undefined)
        throw new HubError('usage', 'Give either --title or --clear-title.');
      return sessions.update(sessionId, { title: oneLine(title ?? '') || null });
    },
    'chat.delete': ({ sessionId, confirm }) => remove([sessions.get(sessionId)], confirm),
    'chat.purge': ({ kind, confirm }) => remove(sessions.list(kind), confirm),
  };
}
