import { chatNames, type Turn } from '#core/chat/chat.ts';
import { transcriptOf } from '#core/chat/transcript.ts';
import type { Clip } from '#core/clips/clip.ts';
import type { Source } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { legalName } from '#core/saving/names.ts';
import { firstWords } from '#core/text/excerpt.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Logger } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Capture } from '../capture/capture.ts';
import type { Saver } from '../saving/saver.ts';
import { answer, type PreparedQuestion, prepareQuestion } from './answer.ts';
import type { Conversation, Conversations, NumberedPassage } from './conversation.ts';
import { passagesFor, withPassages } from './library.ts';
import type { Sessions } from './sessions.ts';
import { materialOf, viewOf } from './sources.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  saver: Saver;
  sessions: Sessions;
  conversations: Conversations;
  log: Logger;
  notifyUser: NotifyUser;
  changed: () => void;
}

type Name = 'preview' | 'ask' | 'stop' | 'copyAnswer' | 'openLink' | 'save';

const source: Source = { type: 'app', name: 'Chat', path: '', app: 'SmrtHub' };

export function questionHandlers(dependencies: Dependencies): Pick<Handlers, `chat.${Name}`> {
  const { archive, sessions, conversations, capture, desktop, saver, log, notifyUser, changed } =
    dependencies;
  const clipOf = (text: string): Clip => ({ content: { type: 'text', text }, source, at: Date.now() });

  async function prepare(
    conversation: Conversation | undefined,
    { question, profile }: { question: string; profile?: string },
    signal: AbortSignal,
  ): Promise<PreparedQuestion & { passages: NumberedPassage[] }> {
    const about = {
      question,
      material: conversation && materialOf(archive, conversation),
      turns: conversation?.turns ?? [],
    };
    const attached = prepareQuestion(dependencies, about, profile);
    if (!conversation?.library || !question) return { ...attached, passages: [] };
    const { library } = conversation;
    const passages = await passagesFor(archive, { ...conversation, library }, attached.asking, signal);
    const material = withPassages(about.material, library.name, passages);
    const sources = passages.map(({ number, title }) => ({ number, title }));
    return { ...prepareQuestion(dependencies, { ...about, material }, profile), sources, passages };
  }

  /** Updates the session's message count. A full disk or a deleted session must not lose the answer. */
  function updateMessageCount(sessionId: string, { answer: text }: Turn): void {
    try {
      if (text) sessions.update(sessionId, { messageCount: sessions.get(sessionId).messageCount + 2 });
    } catch (error) {
      log.warn('chat.session.not_updated', errorFields(error));
    }
  }

  return {
    async 'chat.preview'({ sessionId, whole, ...asked }, { signal }) {
      if (sessionId) sessions.get(sessionId);
      const { prompt, recipient } = await prepare(conversations.get(sessionId ?? ''), asked, signal);
      return { ...prompt, messages: whole ? prompt.messages : [], recipient };
    },
    async 'chat.ask'({ sessionId, question, profile }, context) {
      const conversation = conversations.open(sessionId);
      const { turns } = conversation;
      if (conversation.running)
        throw new HubError('busy', 'This chat is still at work. Wait for it, or stop it.');
      if (!conversation.document && sessions.get(sessionId).kind === 'document')
        throw new HubError(
          'not_found',
          'This chat has no document, and none is kept after SmrtHub exits. Send one to AI.',
        );
      // A retry replaces the turn that failed or was stopped.
      const isRetry = turns.at(-1)?.question === question && turns.at(-1)?.status !== 'done';
      const index = turns.length - Number(isRetry);
      conversation.running = new AbortController();
      const signal = AbortSignal.any([context.signal, conversation.running.signal]);
      const ready = await prepare(
        { ...conversation, turns: turns.slice(0, index) },
        { question, profile },
        signal,
      ).catch((error: unknown) => {
        conversation.running = undefined;
        throw error;
      });
      conversation.found.set(index, ready.passages);
      conversation.lastResult = Math.max(
        conversation.lastResult,
        ...ready.passages.map(({ number }) => number),
      );
      const turn = await answer(ready, {
        signal,
        log: log.with({ sessionId }),
        onTurn(current) {
          turns[index] = current;
          changed();
        },
        onText: (text) => context.progress({ done: turns[index]?.answer.length ?? 0, text }),
      });
      conversation.running = undefined;
      updateMessageCount(sessionId, turn);
      changed();
      if (turn.error) throw new HubError(turn.error.code, turn.error.message);
      return turn;
    },
    'chat.stop'({ sessionId }) {
      conversations.open(sessionId).running?.abort();
      return null;
    },
    async 'chat.copyAnswer'({ sessionId, turn }) {
      const text = conversations.open(sessionId).turns[turn]?.answer;
      if (!text) throw new HubError('not_found', 'The chat has no such answer.');
      await capture.put(clipOf(text), { skipHistory: true });
      return null;
    },
    'chat.openLink': ({ url }) => desktop.open(new URL(url).href).then(() => null),
    async 'chat.save'({ sessionId }, context) {
      const view = viewOf(dependencies, sessionId);
      const [first] = view.turns;
      if (!first) throw new HubError('not_found', 'The chat has no messages to save.');
      const title = view.title ?? firstWords(first.question, 60);
      const text = transcriptOf(title, view);
      const file = {
        stem: legalName(title, chatNames[view.kind]),
        extension: '.md',
        bytes: Buffer.from(text),
      };
      const saved = await saver.save(clipOf(text), { title, folders: ['Chats'], files: [file] }, context);
      notifyUser({
        level: 'info',
        title: 'Transcript saved',
        message: 'It is in the Chats folder of the space.',
      });
      return saved;
    },
  };
}
