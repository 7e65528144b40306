import type { Emit, NotifyUser, OpenWindow } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';
import { createReader } from '../extraction/client.ts';
import type { Saver } from '../saving/saver.ts';
import { createConversations } from './conversation.ts';
import { documentHandlers } from './document-handlers.ts';
import { libraryHandlers } from './library.ts';
import { questionHandlers } from './question-handlers.ts';
import { sessionHandlers } from './session-handlers.ts';
import { openSessions } from './sessions.ts';
import { sourceHandlers } from './sources.ts';

export interface ChatDependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
  saver: Saver;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  emit: Emit;
  openWindow: OpenWindow;
}

export interface LoadedChat {
  handlers: Handlers<'chat'>;
  stop(): void;
}

export function loadChat(dependencies: ChatDependencies): LoadedChat {
  const { paths, settings, logger, emit } = dependencies;
  const changed = (): void => emit({ event: 'chats-changed', data: null });
  const sessions = openSessions(paths, dependencies.archive.database.keys, changed);
  const conversations = createConversations(sessions);
  const reader = createReader('normal', () => settings.values()['localOcr.idleSeconds']);
  const shared = { ...dependencies, sessions, conversations, reader, changed, log: logger('smrt-chat') };
  return {
    handlers: {
      ...sessionHandlers(shared),
      ...documentHandlers(shared),
      ...sourceHandlers(shared),
      ...libraryHandlers(shared),
      ...questionHandlers(shared),
    },
    stop: reader.close,
  };
}
