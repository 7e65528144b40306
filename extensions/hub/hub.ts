import type { Call } from '#core/protocol/client.ts';
import type { Check, Notice } from '#core/protocol/state.ts';
import type { Flags } from '#core/settings/layers.ts';
import { startAutomation } from './api/automation/feature.ts';
import { createBroadcaster } from './api/broadcaster.ts';
import { type ReadState, stateReader } from './api/state.ts';
import { createDispatcher } from './api/transport/dispatcher.ts';
import type { Endpoint } from './api/transport/session.ts';
import { startWindows, type Windows } from './api/window/feature.ts';
import type { Feature } from './base/feature.ts';
import { createLogger, type LoggerFactory } from './base/logs/logger.ts';
import type { Paths } from './base/paths.ts';
import { startBackup } from './features/backup/feature.ts';
import { startCapture } from './features/capture/feature.ts';
import { startChat } from './features/chat/feature.ts';
import { startCompliance } from './features/compliance/feature.ts';
import { startConfiguration } from './features/configuration/feature.ts';
import { checkLanguageSetting, startExtraction } from './features/extraction/feature.ts';
import { startHealth } from './features/health/feature.ts';
import { startIndexing } from './features/indexing/feature.ts';
import { startLibrary } from './features/library/feature.ts';
import { startProviders } from './features/providers/feature.ts';
import { startSaving } from './features/saving/feature.ts';
import { startUpdates } from './features/updates/feature.ts';
import { startWeb } from './features/web/feature.ts';
import type { Desktop } from './platform/desktop/desktop.ts';
import { openArchive } from './store/archive/archive.ts';
import { openSettings, type SettingsStore } from './store/settings/store.ts';
import { openCatalogue } from './store/spaces/catalogue.ts';

export interface HubOptions {
  paths: Paths;
  flags: Flags;
  desktop: Desktop;
  /** A resident hub holds the hotkeys and follows the settings files; one opened for a command does not. */
  resident: boolean;
  onNotice?(notice: Notice): void;
  onExitRequest?(): void;
}

export interface Hub extends Endpoint {
  call: Call;
  settings: SettingsStore;
  logger: LoggerFactory;
  windows: Windows;
  coreChecks(): Check[];
  /** Finishes the running saves, then closes everything, including the desktop adapter. */
  stop(): Promise<void>;
}

/** Opens the stores and starts each feature with what it needs. The caller holds the instance lock. */
export async function openHub({ paths, flags, desktop, resident, onNotice, onExitRequest }: HubOptions): Promise<Hub> {
  // Stores.
  const settings = openSettings(paths, flags);
  const archive = openArchive(paths);
  const spaces = await openCatalogue(paths);
  const stores = { paths, settings, spaces, archive };
  const logger: LoggerFactory = (component) => createLogger(paths, component, settings.values);

  // The API, which the features use to reach the user and each other.
  const broadcaster = createBroadcaster({
    ...stores,
    desktop,
    onNotice,
    readState: (options) => readState(options),
    runAction: ({ verb, args }) => void call('action.run', { verb, args }).catch(() => {}),
  });
  const { emit, notifyUser, stateChanged, subscribe } = broadcaster;
  const { dispatch, call, serve } = createDispatcher(logger('hub'), notifyUser);
  const endpoint = { dispatch, subscribe };
  const windows = startWindows({ paths, settings, desktop, endpoint, logger, emit, resident });
  const openWindow = windows.open;

  // Features. Each may use only those above it.
  const configuration = await startConfiguration({ ...stores, desktop, checkLanguages: (value) => checkLanguageSetting(paths, value), resident });
  const capturing = await startCapture({ settings, archive, desktop, logger, notifyUser, stateChanged, call, resident });
  const { capture, hotkeys } = capturing;
  const saving = await startSaving({ ...stores, desktop, capture, notifyUser, stateChanged, openWindow, resident });
  const { saver, saveClip, collection } = saving;
  const library = startLibrary({ paths, settings, archive, desktop, capture, saveClip, stateChanged });
  const web = startWeb({ settings, spaces, desktop, capture, saveClip, notifyUser, openWindow });
  const providers = startProviders({ paths, settings, logger, notifyUser, emit });
  const extraction = startExtraction({ ...stores, desktop, capture, saver, saveClip, logger, notifyUser, stateChanged, resident });
  const chat = startChat({ ...stores, desktop, capture, saver, logger, notifyUser, emit, openWindow });
  const compliance = startCompliance({ ...stores, desktop, logger, notifyUser, stateChanged, openWindow, call, resident });
  const indexing = startIndexing({ ...stores, logger, notifyUser, stateChanged, resident });
  const backup = startBackup({ ...stores, desktop, notifyUser, reindex: indexing.reindex });
  const automation = startAutomation({ paths, settings, capture, endpoint, call, logger, stateChanged, resident });
  const exit = (): void => onExitRequest?.();
  const updates = startUpdates({ settings, flags, stateChanged, exit, resident });
  const health = startHealth({
    ...stores,
    desktop,
    capture,
    hotkeys,
    features: [capturing, indexing, compliance, providers, automation, updates],
    exit,
  });

  const readState: ReadState = stateReader({
    settings,
    spaces,
    capture,
    hotkeys,
    collection,
    pasteQueue: library.queue,
    jobs: extraction.jobs,
    update: updates.news,
    checks: health.checks,
  });
  const handlers = {
    ...windows.handlers,
    ...configuration.handlers,
    ...capturing.handlers,
    ...saving.handlers,
    ...library.handlers,
    ...web.handlers,
    ...providers.handlers,
    ...extraction.handlers,
    ...chat.handlers,
    ...compliance.handlers,
    ...indexing.handlers,
    ...backup.handlers,
    ...automation.handlers,
    ...updates.handlers,
    ...health.handlers,
  };
  serve(indexing.inStep(handlers));
  if (!resident) await indexing.settled();

  return {
    ...endpoint,
    call,
    settings,
    logger,
    windows,
    coreChecks: health.coreChecks,
    async stop() {
      // Saving and the window stop last, because the other features may need them while stopping.
      await stopAll(configuration, capturing, library, web, providers, extraction, chat, compliance, indexing, backup, automation, updates, health);
      await stopAll(saving, windows);
      await indexing.close();
      broadcaster.stop();
      desktop.close();
      archive.database.close();
    },
  };
}

function stopAll(...features: Feature<unknown>[]): Promise<unknown> {
  return Promise.all(features.map((feature) => feature.stop?.()));
}
