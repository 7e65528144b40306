import { createStore } from 'solid-js/store';
import type { ChatKind, ListedChat } from '#core/chat/chat.ts';
import { baseName } from '#core/clips/clip.ts';
import type { Hub } from '../connection/hub.ts';

interface ChatState {
  /**
   * The selected session of each chat. Null means a new session, and undefined means the latest one in use.
   */
  chosen: Partial<Record<ChatKind, string | null>>;
  /** What is typed and not yet sent, by `draftKey`. */
  drafts: Record<string, string | undefined>;
  /** The answers that are streaming in, by session id. */
  streaming: Record<string, { question: string; text: string }>;
}

/**
 * Chat state that outlives the chat view, so that both chats continue in the background. It is never stored.
 */
export const [chatState, setChatState] = createStore<ChatState>({
  chosen: {},
  drafts: {},
  streaming: {},
});

const seen = new Set<string>();

/** Picks the session to show. A newly created session, from any client, replaces the selected one. */
export function sessionToShow(
  kind: ChatKind,
  sessions: ListedChat[],
  chosen?: string | null,
): string | undefined {
  const inUse = sessions.filter(({ about }) => about !== undefined).map(({ sessionId }) => sessionId);
  const created = inUse.find((id) => !seen.has(id));
  for (const { sessionId } of sessions) seen.add(sessionId);
  if (created) setChatState('chosen', kind, created);
  const wanted = created ?? chosen;
  if (wanted === null) return undefined;
  return sessions.find(({ sessionId }) => sessionId === wanted)?.sessionId ?? inUse[0];
}

/** Creates the general chat's session on first use. */
export async function ensureSession(hub: Hub, known: string | undefined): Promise<string> {
  if (known) return known;
  const { sessionId } = await hub.call('chat.create', { kind: 'general', quiet: true });
  setChatState('chosen', 'general', sessionId);
  return sessionId;
}

export interface QuestionRequest {
  kind: ChatKind;
  sessionId?: string;
  question: string;
  profile?: string;
}

/** Sends a question. If it fails before reaching the transcript, it is put back in the question box. */
export async function ask(hub: Hub, { kind, question, profile, sessionId }: QuestionRequest): Promise<void> {
  try {
    const id = await ensureSession(hub, sessionId);
    sessionId = id;
    setChatState('chosen', kind, id);
    setChatState('streaming', id, { question, text: '' });
    await hub.call(
      'chat.ask',
      { sessionId, question, profile },
      { onProgress: ({ text = '' }) => setChatState('streaming', id, 'text', (before) => before + text) },
    );
  } catch (error) {
    const view = sessionId ? await hub.call('chat.show', { sessionId }).catch(() => undefined) : undefined;
    const last = view?.turns.at(-1);
    if (last?.question === question && last.error?.message === (error as Error).message) return;
    restoreDraft(draftKey(kind, sessionId), question);
    hub.notifyFailure('Not answered')(error as Error);
  }
}

/** A draft about a document stays with that document. */
export function draftKey(kind: ChatKind, sessionId: string | undefined): string {
  return kind === 'document' && sessionId ? sessionId : kind;
}

export function restoreDraft(key: string, question: string): void {
  setChatState('drafts', key, (typed = '') =>
    typed.includes(question) ? typed : `${question}\n${typed}`.trim(),
  );
  document.getElementById('question')?.focus();
}

/** SmrtChat takes each file beside its search results. Document Chat starts a session for each. */
export async function attachFiles(
  hub: Hub,
  kind: ChatKind,
  shown: string | undefined,
  paths: string[],
): Promise<void> {
  const sessionId = kind === 'general' ? await ensureSession(hub, shown) : undefined;
  for (const path of paths) {
    const name = baseName(path);
    if (!sessionId) await hub.run('send-documents-structured-to-ai', { path });
    else
      await hub
        .call('chat.attachFile', { sessionId, path })
        .catch(hub.notifyFailure(`${name} was not attached`));
  }
}
