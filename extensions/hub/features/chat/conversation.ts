import type { ChatView, Turn } from '#core/chat/chat.ts';
import type { ChatDocument } from './document.ts';
import type { Sessions } from './sessions.ts';

/** The part of a chat that is only ever in memory. */
export interface Conversation {
  turns: Turn[];
  document?: ChatDocument;
  reading?: ChatView['reading'];
  /** Their text is looked up for each question, so that an entry that was forgotten is gone here too. */
  results: { number: number; id: string; terms: string[] }[];
  /** No number is used twice, or an earlier citation would open another entry. */
  lastResult: number;
  /** Stops the answer or the reading that is under way. */
  running?: AbortController;
}

/** The conversations in memory, by the id of their session. */
export interface Conversations {
  get(sessionId: string): Conversation | undefined;
  /** Starts one if the session has none. Fails for a session that does not exist. */
  open(sessionId: string): Conversation;
  delete(sessionId: string): void;
}

export function createConversations(sessions: Sessions): Conversations {
  const conversations = new Map<string, Conversation>();
  return {
    get: (sessionId) => conversations.get(sessionId),
    open(sessionId) {
      sessions.get(sessionId);
      const conversation = conversations.get(sessionId) ?? { turns: [], results: [], lastResult: 0 };
      conversations.set(sessionId, conversation);
      return conversation;
    },
    delete: (sessionId) => void conversations.delete(sessionId),
  };
}
