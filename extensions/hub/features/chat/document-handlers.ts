import { basename } from 'node:path';
import type { ChatSession } from '#core/chat/chat.ts';
import { HubError } from '#core/errors.ts';
import { toHubError } from '../../base/failure.ts';
import type { NotifyUser, OpenWindow } from '../../base/feature.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import type { Logger } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import { requireAbsolute } from '../../base/typed-path.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';
import type { Reader } from '../extraction/client.ts';
import type { Extracted } from '../extraction/extracted.ts';
import type { ReadSource } from '../extraction/messages.ts';
import { doubtNotice } from '../extraction/outcome.ts';
import { startSaveRun } from '../extraction/structured/run.ts';
import { createDocumentStore } from '../extraction/structured/store.ts';
import type { Saver } from '../saving/saver.ts';
import type { Conversations } from './conversation.ts';
import { documentFromText, readDocument } from './document.ts';
import type { Sessions } from './sessions.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  desktop: Desktop;
  capture: Capture;
  saver: Saver;
  sessions: Sessions;
  conversations: Conversations;
  reader: Reader;
  log: Logger;
  notifyUser: NotifyUser;
  openWindow: OpenWindow;
  changed: () => void;
}

interface SendRequest {
  title: string;
  source: ReadSource | { text: string };
  lang?: string;
  password?: string;
  keep?(extracted: Extracted): Promise<unknown>;
}

const showEveryMs = 200;

/** "Send to AI" opens a chat about a document. Nothing goes to a provider until the first question. */
export function documentHandlers(
  dependencies: Dependencies,
): Pick<Handlers, 'chat.sendClipboard' | 'chat.sendDocument'> {
  const {
    sessions,
    conversations,
    capture,
    desktop,
    openWindow,
    reader,
    paths,
    settings,
    log,
    notifyUser,
    spaces,
    saver,
    changed,
  } = dependencies;
  const store = createDocumentStore(spaces, saver);
  let picking = false;

  async function send(
    { title, source, keep, ...options }: SendRequest,
    context: CallContext,
  ): Promise<ChatSession> {
    const session = sessions.create('document');
    const { sessionId } = session;
    const conversation = conversations.open(sessionId);
    conversation.running = new AbortController();
    conversation.reading = { title, done: 0, total: 0 };
    const signal = AbortSignal.any([context.signal, conversation.running.signal]);
    const showing = setInterval(changed, showEveryMs);
    const onPage = (done: number, total: number): void => {
      conversation.reading = { title, done, total };
    };
    try {
      await openWindow({ name: 'chat', kind: 'document', sessionId });
      const document =
        'text' in source
          ? documentFromText(title, source.text)
          : await readDocument(title, source, { reader, paths, settings, signal, onPage, ...options }, keep);
      conversation.document = document;
      if (document.note) notifyUser({ level: 'info', title: 'Not read to its end', message: document.note });
      const doubt = doubtNotice(document.doubt);
      if (doubt) notifyUser(doubt);
      log.info('chat.document.read', { sessionId, pieces: document.pieces.length });
      return session;
    } catch (error) {
      conversations.delete(sessionId);
      sessions.remove([sessionId]);
      throw error;
    } finally {
      clearInterval(showing);
      conversation.running = conversation.reading = undefined;
      changed();
    }
  }

  /** Saves the extraction to the active space. A failure is reported, and the chat goes on. */
  async function save(extracted: Extracted, path: string, context: CallContext): Promise<void> {
    if (!settings.values()['chat.saveDocuments']) return;
    const run = startSaveRun({
      paths,
      log: context.log,
      several: false,
      store: (params) => store(params, context),
    });
    await run.save(extracted, { file: path, path }).catch((error: unknown) =>
      notifyUser({
        level: 'error',
        title: 'The extraction was not saved',
        message: toHubError(error).message,
      }),
    );
    run.finish(1);
  }

  async function pick(signal: AbortSignal): Promise<string> {
    if (picking) throw new HubError('busy', 'A file picker is already open. Finish that one first.');
    picking = true;
    const [path = ''] = await desktop.pick('file', signal, 'Send a document to AI').finally(() => {
      picking = false;
    });
    return path;
  }

  return {
    async 'chat.sendClipboard'({ lang }, context) {
      const { content, secret } = await capture.latest();
      if (secret)
        throw new HubError('clip_withheld', 'The copy looks like a secret, so it is not given to a chat.');
      if (content.type === 'picture')
        return send({ title: 'Copied picture', source: { bytes: content.picture.bytes }, lang }, context);
      if (content.type !== 'files')
        return send({ title: 'Copied text', source: { text: content.text } }, context);
      const [path, other] = content.paths;
      if (!path || other)
        throw new HubError('invalid_input', 'A chat is about one document. Copy a single file.');
      return send({ title: basename(path), source: { path }, lang }, context);
    },
    async 'chat.sendDocument'({ file, path: given = file, ...options }, context) {
      const path = given ?? (await pick(context.signal));
      requireAbsolute(path);
      const keep = (extracted: Extracted): Promise<void> => save(extracted, path, context);
      return send({ title: basename(path), source: { path }, keep, ...options }, context);
    },
  };
}
