import { type ChatView, type Chunk, type Material, maxResults } from '#core/chat/chat.ts';
import { HubError } from '#core/errors.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { findEntry, requireEntry } from '../../store/archive/entries.ts';
import { excerptFor } from '../../store/archive/excerpts.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Reader } from '../extraction/client.ts';
import { readRequestFor } from '../extraction/extracted.ts';
import type { Conversation, Conversations } from './conversation.ts';
import type { Sessions } from './sessions.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  sessions: Sessions;
  conversations: Conversations;
  reader: Reader;
  changed: () => void;
}

const resultLength = 12_000;
const pictureSide = 1200;

/** The chat's document, or else the current text of its search results. */
export function materialOf({ database }: Archive, conversation: Conversation): Material | undefined {
  if (conversation.document) return conversation.document;
  const pieces = conversation.results.flatMap(({ number, id, terms }) => {
    const row = findEntry(database, id);
    return row ? { number, title: row.title, text: excerptFor(database, row, terms, resultLength).text } : [];
  });
  return pieces.length > 0 ? { title: '', unit: 'result', pieces } : undefined;
}

export function viewOf(
  { archive, sessions, conversations }: Pick<Dependencies, 'archive' | 'sessions' | 'conversations'>,
  sessionId: string,
): ChatView {
  const conversation = conversations.get(sessionId);
  const { document, reading, turns = [] } = conversation ?? {};
  const results = conversation && !document ? (materialOf(archive, conversation)?.pieces ?? []) : [];
  return {
    ...sessions.get(sessionId),
    document: document && { title: document.title, unit: document.unit, count: document.pieces.length },
    reading,
    results: results.map(({ number, title = '' }) => ({ number, title })),
    turns,
  };
}

type Name = 'show' | 'attach' | 'detach' | 'source' | 'picture';

export function sourceHandlers(dependencies: Dependencies): Pick<Handlers, `chat.${Name}`> {
  const { archive, sessions, conversations, reader, changed } = dependencies;

  function pieceOf(conversation: Conversation, wanted: number): Chunk {
    const piece = materialOf(archive, conversation)?.pieces.find(({ number }) => number === wanted);
    if (piece) return piece;
    throw new HubError('not_found', 'The chat has no such page or search result, or has it no longer.');
  }

  return {
    'chat.show': ({ sessionId }) => viewOf(dependencies, sessionId),
    'chat.attach'({ sessionId, ids, terms }) {
      if (sessions.get(sessionId).kind !== 'general')
        throw new HubError('invalid_input', 'Search results go to SmrtChat, not to Document Chat.');
      const conversation = conversations.open(sessionId);
      const kept = conversation.results.filter(({ id }) => findEntry(archive.database, id));
      const wanted = new Set(ids.map((id) => requireEntry(archive.database, id).id));
      const added = [...wanted].filter((id) => !kept.some((result) => result.id === id));
      if (kept.length + added.length > maxResults)
        throw new HubError(
          'too_large',
          `A chat takes up to ${maxResults} search results. Remove some first.`,
        );
      conversation.results = [
        ...kept,
        ...added.map((id) => ({ number: ++conversation.lastResult, id, terms })),
      ];
      changed();
      return null;
    },
    'chat.detach'({ sessionId, number }) {
      const conversation = conversations.open(sessionId);
      conversation.results = conversation.results.filter((result) => result.number !== number);
      changed();
      return null;
    },
    'chat.source'({ sessionId, number }) {
      const conversation = conversations.open(sessionId);
      return { ...pieceOf(conversation, number), isMarkdown: conversation.document?.isMarkdown ?? false };
    },
    async 'chat.picture'({ sessionId, number }) {
      const conversation = conversations.open(sessionId);
      const { original } = conversation.document ?? {};
      if (!original) throw new HubError('unsupported', 'Only pictures and PDFs have pages to show.');
      const order = {
        ...readRequestFor(original.source, { ...dependencies, password: original.password }),
        formats: [],
        onlyPage: pieceOf(conversation, number).number,
        preview: { side: pictureSide, rotation: original.rotations.get(number) },
      };
      let address = '';
      // This read cannot be cancelled, because that would kill the worker process, and it is short anyway.
      await reader.read(order, {
        signal: new AbortController().signal,
        timeout: { seconds: 30, per: 'page' },
        onPage({ preview = '' }) {
          address = preview;
        },
      });
      return { address };
    },
  };
}
