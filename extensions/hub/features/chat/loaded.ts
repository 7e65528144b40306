import type { Parts } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { createReader } from '../extraction/client.ts';
import { providerHandlers } from '../providers/handlers.ts';
import { askingHandlers } from './asking.ts';
import type { Conversation, Desk } from './conversation.ts';
import { sendingHandlers } from './sending.ts';
import { sessionHandlers } from './session-handlers.ts';
import { openSessions } from './sessions.ts';
import { sourceHandlers } from './sources.ts';

export interface Chats {
  handlers: Handlers<'chat' | 'provider'>;
  stop(): void;
}

export function createChats(parts: Parts): Chats {
  const changed = (): void => parts.events.emit({ event: 'chats-changed', data: null });
  const sessions = openSessions(parts.paths, changed);
  const conversations = new Map<string, Conversation>();
  const desk: Desk = {
    ...parts,
    sessions,
    conversations,
    conversation(sessionId) {
      sessions.get(sessionId);
      const conversation = conversations.get(sessionId) ?? { turns: [], results: [], lastResult: 0 };
      conversations.set(sessionId, conversation);
      return conversation;
    },
    reader: createReader('normal', () => parts.settings.values()['localOcr.idleSeconds']),
    log: parts.logger('smrt-chat'),
    changed,
  };
  return {
    handlers: {
      ...providerHandlers(parts, changed),
      ...sessionHandlers(desk),
      ...sendingHandlers(desk),
      ...sourceHandlers(desk),
      ...askingHandlers(desk),
    },
    stop: desk.reader.close,
  };
}
