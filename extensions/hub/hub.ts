import type { Check, HubEvent, Notice } from '#core/protocol/state.ts';
import { startAutomation } from './api/automation/feature.ts';
import { currentState } from './api/state.ts';
import { createDispatcher } from './api/transport/dispatcher.ts';
import type { Endpoint } from './api/transport/session.ts';
import { createWindows, type Windows } from './api/window/feature.ts';
import { createSignal } from './base/async/signal.ts';
import type { Handlers } from './base/handlers.ts';
import { createLogger } from './base/logs/logger.ts';
import type { Paths } from './base/paths.ts';
import { startCapture } from './features/capture/capture.ts';
import { clipboardHandlers } from './features/capture/feature.ts';
import { type Hotkeys, startHotkeys } from './features/capture/hotkeys/hotkeys.ts';
import { bindingChecks } from './features/capture/hotkeys/wanted.ts';
import { startChat } from './features/chat/feature.ts';
import { startEvidence } from './features/compliance/feature.ts';
import { settingsHandlers } from './features/configuration/settings.ts';
import { spaceHandlers } from './features/configuration/spaces.ts';
import { startExtraction } from './features/extraction/feature.ts';
import { coreChecks } from './features/health/checks.ts';
import { healthHandlers } from './features/health/feature.ts';
import { startUpkeep } from './features/indexing/maintenance.ts';
import { libraryHandlers } from './features/library/actions.ts';
import { archiveHandlers } from './features/library/entries.ts';
import { createCollector } from './features/saving/collector.ts';
import { createFiling } from './features/saving/filing.ts';
import { savingHandlers } from './features/saving/handlers.ts';
import { createSaver } from './features/saving/saver.ts';
import { smartSearchHandlers } from './features/web/feature.ts';
import type { Desktop } from './platform/desktop/desktop.ts';
import type { Services } from './services.ts';
import { openArchive } from './store/archive/archive.ts';
import { type Flags, openSettings } from './store/settings/store.ts';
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
  services: Services;
  windows: Windows;
  /** Finishes the saves under way, then closes everything, the desktop included. */
  stop(): Promise<void>;
}

// The checks look at the disk, which is too slow for each copy of a burst.
const checksLastMs = 1000;

/** Puts the features together. The caller holds the instance lock. */
export async function openHub({
  paths,
  flags,
  desktop,
  resident,
  onNotice,
  onExitRequest,
}: HubOptions): Promise<Hub> {
  const settings = openSettings(paths, flags);
  const archive = openArchive(paths);
  const spaces = await openCatalogue(paths);
  const events = createSignal<HubEvent>();
  let subscribers = 0;
  let pushingState: NodeJS.Immediate | undefined;
  let hotkeys: Hotkeys | undefined;
  let checked: { at: number; checks: Check[] } | undefined;

  const services: Services = {
    paths,
    settings,
    spaces,
    archive,
    desktop,
    events,
    logger: (component) => createLogger(paths, component, settings.values),
    tell(notice) {
      onNotice?.(notice);
      events.emit({ event: 'notice', data: notice });
      if (notice.level === 'error' || settings.values()['notifications.enabled']) desktop.notify(notice);
      services.stateChanged();
    },
    stateChanged(only) {
      if (only !== 'clip') checked = undefined;
      clearImmediate(pushingState);
      if (subscribers > 0) pushingState = setImmediate(() => events.emit(stateEvent()));
    },
  };
  settings.onChange(services.stateChanged);
  spaces.onChange(services.stateChanged);
  archive.changed.on(() => events.emit({ event: 'entries-changed', data: null }));

  const capture = await startCapture(services);
  const saver = createSaver(services);
  const file = createFiling(services, saver);
  const collector = createCollector(services, capture, file);
  const extraction = startExtraction(services, capture, saver, resident);
  const stateEvent = (): HubEvent => ({
    event: 'state',
    data: {
      ...currentState(services, capture, hotkeys?.states(), recentChecks()),
      jobs: extraction.jobs(),
      collection: collector.summary(),
    },
  });

  const endpoint: Endpoint = {
    dispatch: (...call) => dispatch(...call),
    subscribe(listener) {
      checked = undefined;
      listener(stateEvent());
      subscribers++;
      const stop = events.on(listener);
      return () => {
        subscribers--;
        stop();
      };
    },
  };
  const windows = createWindows(services, endpoint);
  const parts = { ...services, capture, saver, file, windows, endpoint, resident };
  const [evidence, chat, automation] = [startEvidence(parts), startChat(parts), startAutomation(parts)];
  const features = [evidence, chat, automation];
  // Only now, so that history never expires ahead of a legal hold.
  const upkeep = startUpkeep(services);
  const checks = (): Check[] => [
    ...coreChecks(services, hotkeys?.states()),
    ...bindingChecks(services),
    ...features.flatMap((feature) => feature.checks()),
  ];
  function recentChecks(): Check[] {
    if (!checked || performance.now() - checked.at > checksLastMs)
      checked = { at: performance.now(), checks: checks() };
    return checked.checks;
  }
  const handlers: Omit<Handlers, 'action.run'> = {
    ...healthHandlers(services, checks, () => onExitRequest?.()),
    ...clipboardHandlers(capture, settings),
    ...savingHandlers(services, { capture, file, collector, windows }),
    ...collector.handlers,
    ...smartSearchHandlers(services, capture, file, windows),
    ...extraction.handlers,
    ...archiveHandlers(services, capture),
    ...libraryHandlers(services, capture, file),
    'hotkeys.suspend': async (_, { signal }) => (await hotkeys?.suspend(signal)) ?? null,
    ...spaceHandlers(spaces, desktop, paths),
    ...settingsHandlers(settings),
    ...windows.handlers,
    ...evidence.handlers,
    ...chat.handlers,
    ...automation.handlers,
  };
  const dispatch = createDispatcher(handlers, services.logger('hub'), services.tell);

  const stopWatchingSettings = resident ? await settings.watch() : undefined;
  // The dispatcher has already told the user of any failure.
  if (resident)
    hotkeys = await startHotkeys(services, (verb) => void dispatch('action.run', { verb }).catch(() => {}));
  else await upkeep.settled();

  return {
    ...endpoint,
    services,
    windows,
    async stop() {
      hotkeys?.stop();
      stopWatchingSettings?.();
      upkeep.stop();
      capture.stop();
      await Promise.all(features.map((feature) => feature.stop()));
      await extraction.stop();
      await Promise.all([saver.drained(), resident ? windows.close() : upkeep.settled()]);
      clearImmediate(pushingState);
      desktop.close();
      archive.database.close();
    },
  };
}
