import type { Logger } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Presence } from './presence.ts';

/** What every step of following the spaces needs. */
export interface FollowContext {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  presence: Presence;
  log: Logger;
  /** Await this between steps. It throws once the hub is stopping. */
  pace(): Promise<void> | undefined;
}
