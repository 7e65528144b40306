import type { HubEvent, Notice } from '#core/protocol/state.ts';
import type { Signal } from './base/async/signal.ts';
import type { Logger } from './base/logs/logger.ts';
import type { Component, Paths } from './base/paths.ts';
import type { Desktop } from './platform/desktop/desktop.ts';
import type { Archive } from './store/archive/archive.ts';
import type { SettingsStore } from './store/settings/store.ts';
import type { Catalogue } from './store/spaces/catalogue.ts';

/** What every feature may use. */
export interface Services {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  events: Signal<HubEvent>;
  logger(component: Component): Logger;
  /** Shows a notice in the window and as a desktop notification. */
  tell(notice: Notice): void;
  /** Has the window's state pushed again. Naming the `only` part that has changed saves work. */
  stateChanged(only?: 'clip'): void;
}
