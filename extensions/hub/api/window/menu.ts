import { actionMenuItems } from '#core/actions.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Endpoint } from '../transport/session.ts';

/** Gives the tray's menu to a desktop that shows it itself. */
export function keepMenuShown(desktop: Desktop, settings: SettingsStore, { dispatch }: Endpoint): void {
  let shownAsPaused: boolean | undefined;

  function update(): void {
    const paused = settings.values()['privacy.paused'];
    if (paused === shownAsPaused) return;
    shownAsPaused = paused;
    const listed = actionMenuItems(paused).filter(({ action }) => action.trayGroup);
    const items = listed.map(({ key, title, action }) => ({ id: key, title, group: action.trayGroup ?? '' }));
    const chosen = (id: string): void => {
      const item = listed.find(({ key }) => key === id);
      // The dispatcher has already told the user of any failure.
      if (item) dispatch('action.run', { verb: item.action.verb, args: item.args }).catch(() => {});
    };
    desktop.showMenu?.({ items, chosen }).catch(() => {});
  }

  settings.onChange(update);
  update();
}
