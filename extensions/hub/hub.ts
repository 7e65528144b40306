import type { HubError } from '#core/errors.ts';
import type { Call } from '#core/protocol/client.ts';
import type { Check, Notice } from '#core/protocol/state.ts';
import type { Flags } from '#core/settings/layers.ts';
import { startAutomation } from './api/automation/feature.ts';
import { type Broadcaster, createBroadcaster } from './api/broadcaster.ts';
import { lockedCheck, lockedHandlers, lockedState } from './api/locked.ts';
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
import { type Encryption, startEncryption } from './features/encryption/feature.ts';
import { checkLanguageSetting, startExtraction } from './features/extraction/feature.ts';
import { startHealth } from './features/health/feature.ts';
import { startIndexing } from './features/indexing/feature.ts';
import type { ServedHandlers } from './features/indexing/in-step.ts';
import { startLibrary } from './features/library/feature.ts';
import { startProviders } from './features/providers/feature.ts';
import { startSaving } from './features/saving/feature.ts';
import { startUpdates } from './features/updates/feature.ts';
import { startWeb } from './features/web/feature.ts';
import type { Desktop } from './platform/desktop/desktop.ts';
import { openArchive } from './store/archive/archive.ts';
import { openSettings, type SettingsStore } from './store/settings/store.ts';
import { type Catalogue, openCatalogue } from './store/spaces/catalogue.ts';

export interface HubOptions {
  paths: Paths;
  flags: Flags;
  desktop: Desktop;
  /** A resident hub holds the hotkeys and follows the settings files; one opened for a command does not. */
  resident: boolean;
  /** A new version on trial must do nothing that putting the data back would not undo, such as deleting a key. */
  isOnTrial?: boolean;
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

/** The parts that work without the archive, and so while the hub is locked. */
interface Core {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  desktop: Desktop;
  logger: LoggerFactory;
  broadcaster: Broadcaster;
  endpoint: Endpoint;
  call: Call;
  windows: Windows;
  encryption: Encryption;
  updates: ReturnType<typeof startUpdates>;
  resident: boolean;
  exit(): void;
}

/** What the hub serves: every feature, or while it is locked, next to nothing. */
interface Service {
  handlers: ServedHandlers;
  readState: ReadState;
  coreChecks(): Check[];
  /** Resolves when the work that a start brings is done. */
  settled(): Promise<unknown>;
  /** Stops the window too. */
  stop(): Promise<unknown>;
}

/** Opens the stores and starts each feature with what it needs. The caller holds the instance lock. */
export async function openHub({ paths, flags, desktop, resident, isOnTrial, onNotice, onExitRequest }: HubOptions): Promise<Hub> {
  const settings = openSettings(paths, flags);
  const spaces = await openCatalogue(paths);
  const logger: LoggerFactory = (component) => createLogger(paths, component, settings.values);

  // The API, which the features use to reach the user and each other.
  const broadcaster = createBroadcaster({
    settings,
    spaces,
    desktop,
    onNotice,
    readState: (options) => service.readState(options),
    runAction: ({ verb, args }) => void call('action.run', { verb, args }).catch(() => {}),
  });
  const { emit, notifyUser, stateChanged, subscribe } = broadcaster;
  const { dispatch, call, serve } = createDispatcher(logger('hub'), notifyUser);
  const endpoint = { dispatch, subscribe };
  const windows = startWindows({ paths, settings, desktop, endpoint, logger, emit, resident });

  const encryption = await startEncryption({ paths, logger, notifyUser, stateChanged, resident: resident && !isOnTrial, onUnlocked });
  const exit = (): void => onExitRequest?.();
  const updates = startUpdates({ settings, flags, encryption, stateChanged, exit, resident });
  const core = { paths, settings, spaces, desktop, logger, broadcaster, endpoint, call, windows, encryption, updates, resident, exit };
  const lockedError = encryption.lockedError();
  let service = lockedError ? lockedService(core, lockedError) : await startFeatures(core);
  serve(Promise.resolve(service.handlers));
  if (!resident) await service.settled();

  async function onUnlocked(): Promise<void> {
    const starting = startFeatures(core);
    serve(starting.catch(() => service).then(({ handlers }) => handlers));
    service = await starting;
  }

  return {
    ...endpoint,
    call,
    settings,
    logger,
    windows,
    coreChecks: () => service.coreChecks(),
    async stop() {
      // This waits for an unlocking that is under way, which changes the service.
      await stopAll(encryption, updates);
      await service.stop();
      broadcaster.stop();
      desktop.close();
    },
  };
}

function lockedService({ settings, desktop, windows, encryption, updates, resident, exit }: Core, error: HubError): Service {
  const message = 'No copy is kept until you unlock it in its window.';
  if (resident) desktop.notify({ level: 'warning', title: 'SmrtHub is locked', message }, () => {});
  return {
    handlers: lockedHandlers(error, { ...windows.handlers, ...encryption.handlers, ...updates.handlers }, exit),
    readState: () => lockedState(settings),
    coreChecks: () => [lockedCheck(error)],
    settled: async () => {},
    stop: () => stopAll(windows),
  };
}

async function startFeatures(core: Core): Promise<Service> {
  const { paths, settings, spaces, desktop, logger, broadcaster, endpoint, call, windows, encryption, updates, resident, exit } = core;
  const { emit, notifyUser, stateChanged } = broadcaster;
  const openWindow = windows.open;
  const archive = openArchive(paths, encryption.keys);
  const stores = { paths, settings, spaces, archive };
  broadcaster.follow(archive);
  encryption.follow(archive);

  // Each feature may use only those above it.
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
  const backup = startBackup({ ...stores, desktop, encryption, notifyUser, reindex: indexing.reindex });
  const automation = startAutomation({ paths, settings, capture, endpoint, call, logger, stateChanged, resident });
  const health = startHealth({
    ...stores,
    desktop,
    capture,
    hotkeys,
    features: [encryption, capturing, indexing, compliance, providers, automation, updates],
    exit,
  });

  const readState = stateReader({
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
    ...encryption.handlers,
    ...backup.handlers,
    ...automation.handlers,
    ...updates.handlers,
    ...health.handlers,
  };

  return {
    handlers: indexing.inStep(handlers),
    readState,
    coreChecks: health.coreChecks,
    settled: indexing.settled,
    async stop() {
      // Saving and the window stop last, because the other features may need them while stopping.
      await stopAll(configuration, capturing, library, web, providers, extraction, chat, compliance, indexing, backup, automation, health);
      await stopAll(saving, windows);
      await indexing.close();
      archive.database.close();
    },
  };
}

function stopAll(...features: Feature<unknown>[]): Promise<unknown> {
  return Promise.all(features.map((feature) => feature.stop?.()));
}
