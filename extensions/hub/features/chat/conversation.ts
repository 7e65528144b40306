import type { ChatView, Turn } from '#core/chat/chat.ts';
import type { Parts } from '../../base/feature.ts';
import type { Logger } from '../../base/logs/logger.ts';
import type { Reader } from '../extraction/client.ts';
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

/** What the hub's chat flows work with. */
export interface Desk extends Parts {
  sessions: Sessions;
  conversations: Map<string, Conversation>;
  /** Fails for a session that does not exist. */
  conversation(sessionId: string): Conversation;
  reader: Reader;
  log: Logger;
  changed(): void;
}
