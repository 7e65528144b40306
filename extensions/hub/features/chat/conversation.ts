import type { ChatView, Chunk, Turn } from '#core/chat/chat.ts';
import type { LibraryPassage } from '#core/protocol/methods/chat.ts';
import type { ChatDocument } from './document.ts';
import type { LibraryScope } from './library-search.ts';
import type { Sessions } from './sessions.ts';

export type NumberedPassage = LibraryPassage & Chunk;

/** The part of a chat that is never written to disk. */
export interface Conversation {
  turns: Turn[];
  document?: ChatDocument;
  reading?: ChatView['reading'];
  /**
   * The attached search results. Their text is looked up for each question, so a forgotten entry disappears
   * here too.
   */
  results: { number: number; id: string; terms: string[] }[];
  /** The text of the attached files, numbered among the results. */
  files: Chunk[];
  library?: LibraryScope;
  /** The passages that were found for each turn, by its index. */
  found: Map<number, NumberedPassage[]>;
  /** The last result number used. Numbers are never reused, or an earlier citation would open another entry. */
  lastResult: number;
  /** Cancels the running answer or extraction. */
  running?: AbortController;
}

/** The conversations in memory, by the id of their session. */
export interface Conversations {
  get(sessionId: string): Conversation | undefined;
  /** Returns the session's conversation, creating it if needed. Throws if the session does not exist. */
  open(sessionId: string): Conversation;
  delete(sessionId: string): void;
}

export function createConversations(sessions: Sessions): Conversations {
  const conversations = new Map<string, Conversation>();
  return {
    get: (sessionId) => conversations.get(sessionId),
    open(sessionId) {
      sessions.get(sessionId);
      const conversation = conversations.get(sessionId) ?? {
        turns: [],
        results: [],
        files: [],
        found: new Map(),
        lastResult: 0,
      };
      conversations.set(sessionId, conversation);
      return conversation;
    },
    delete: (sessionId) => void conversations.delete(sessionId),
  };
}
