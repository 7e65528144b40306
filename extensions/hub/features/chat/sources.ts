import { basename } from 'node:path';
import { type ChatView, type Chunk, type Material, maxResults } from '#core/chat/chat.ts';
import { HubError } from '#core/errors.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import { requireAbsolute } from '../../base/typed-path.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { findEntry, requireEntry } from '../../store/archive/entries.ts';
import { excerptFor } from '../../store/archive/excerpts.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Reader } from '../extraction/client.ts';
import { readRequestFor } from '../extraction/extracted.ts';
import { doubtNotice } from '../extraction/outcome.ts';
import type { Conversation, Conversations } from './conversation.ts';
import { readDocument } from './document.ts';
import type { Sessions } from './sessions.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  sessions: Sessions;
  conversations: Conversations;
  reader: Reader;
  notifyUser: NotifyUser;
  changed: () => void;
}

const resultLength = 12_000;
const pictureSide = 1200;

/** The chat's document, or else the current text of its search results and files. */
export function materialOf({ database }: Archive, conversation: Conversation): Material | undefined {
  if (conversation.document) return conversation.document;
  const entries = conversation.results.flatMap(({ number, id, terms }) => {
    const row = findEntry(database, id);
    return row ? { number, title: row.title, text: excerptFor(database, row, terms, resultLength).text } : [];
  });
  const pieces = [...entries, ...conversation.files].sort((a, b) => a.number - b.number);
  return pieces.length > 0 ? { title: '', unit: 'result', pieces } : undefined;
}

export function viewOf(
  { archive, sessions, conversations }: Pick<Dependencies, 'archive' | 'sessions' | 'conversations'>,
  sessionId: string,
): ChatView {
  const conversation = conversations.get(sessionId);
  const { document, reading, library, turns = [] } = conversation ?? {};
  const results = conversation && !document ? (materialOf(archive, conversation)?.pieces ?? []) : [];
  return {
    ...sessions.get(sessionId),
    document: document && { title: document.title, unit: document.unit, count: document.pieces.length },
    reading,
    library,
    results: results.map(({ number, title = '' }) => ({ number, title })),
    turns,
  };
}

type Name = 'show' | 'attach' | 'attachFile' | 'detach' | 'source' | 'picture';

export function sourceHandlers(dependencies: Dependencies): Pick<Handlers, `chat.${Name}`> {
  const { paths, settings, archive, sessions, conversations, reader, notifyUser, changed } = dependencies;

  function pieceOf(conversation: Conversation, wanted: number, turn = -1): Chunk {
    const passage = conversation.found.get(turn)?.find(({ number }) => number === wanted);
    if (passage && findEntry(archive.database, passage.id))
      return { number: wanted, title: passage.title, text: passage.text };
    const piece = materialOf(archive, conversation)?.pieces.find(({ number }) => number === wanted);
    if (piece) return piece;
    throw new HubError('not_found', 'The chat has no such page or search result, or has it no longer.');
  }

  function generalChat(sessionId: string): Conversation {
    if (sessions.get(sessionId).kind === 'general') return conversations.open(sessionId);
    throw new HubError('invalid_input', 'Search results go to SmrtChat, not to Document Chat.');
  }

  function checkRoom(count: number): void {
    if (count > maxResults)
      throw new HubError('too_large', `A chat takes up to ${maxResults} search results. Remove some first.`);
  }

  return {
    'chat.show': ({ sessionId }) => viewOf(dependencies, sessionId),
    'chat.attach'({ sessionId, ids, terms }) {
      const conversation = generalChat(sessionId);
      const kept = conversation.results.filter(({ id }) => findEntry(archive.database, id));
      const wanted = new Set(ids.map((id) => requireEntry(archive.database, id).id));
      const added = [...wanted].filter((id) => !kept.some((result) => result.id === id));
      checkRoom(kept.length + added.length + conversation.files.length);
      conversation.results = [
        ...kept,
        ...added.map((id) => ({ number: ++conversation.lastResult, id, terms })),
      ];
      changed();
      return null;
    },
    async 'chat.attachFile'({ sessionId, path }, { signal }) {
      requireAbsolute(path);
      const conversation = generalChat(sessionId);
      const { title, pieces, note, doubt } = await readDocument(
        basename(path),
        { path },
        { reader, paths, settings, signal },
      );
      checkRoom(conversation.results.length + conversation.files.length + 1);
      conversation.files.push({
        number: ++conversation.lastResult,
        title,
        text: pieces.map(({ text }) => text).join('\n\n'),
      });
      if (note) notifyUser({ level: 'info', title: 'Not read to its end', message: note });
      const notice = doubtNotice(doubt);
      if (notice) notifyUser(notice);
      changed();
      return null;
    },
    'chat.detach'({ sessionId, number }) {
      const conversation = conversations.open(sessionId);
      conversation.results = conversation.results.filter((result) => result.number !== number);
      conversation.files = conversation.files.filter((file) => file.number !== number);
      changed();
      return null;
    },
    'chat.source'({ sessionId, number, turn }) {
      const conversation = conversations.open(sessionId);
      return {
        ...pieceOf(conversation, number, turn),
        isMarkdown: conversation.document?.isMarkdown ?? false,
      };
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
