import type { MethodName } from './protocol/methods.ts';
import type { HotkeyName } from './settings/hotkeys.ts';

export interface Action {
  verb: string;
  title: string;
  /** A Fluent icon's name. */
  icon: string;
  /** The verb calls this method with `params`, overlaid with the caller's arguments. */
  method: MethodName;
  params?: Record<string, unknown>;
  hotkey?: HotkeyName;
  /** Its group in the tray menu. Without one it is not in the tray. */
  trayGroup?: 'window' | 'clip' | 'extract' | 'app';
}

export const actions: readonly Action[] = [
  { verb: 'restore', title: 'Show SmrtHub', icon: 'window', method: 'window.show', trayGroup: 'window' },
  {
    verb: 'toggle-top-panel',
    title: 'Show or hide SmrtHub',
    icon: 'window',
    method: 'window.toggle',
    hotkey: 'HUBWINDOW_TOGGLE',
  },
  {
    verb: 'save-clipboard',
    title: 'Save clipboard',
    icon: 'save',
    method: 'save.clipboard',
    hotkey: 'HOTKEY_SMRTSAVE',
    trayGroup: 'clip',
  },
  { verb: 'toggle-pause', title: 'Pause', icon: 'pause', method: 'clipboard.pause', trayGroup: 'clip' },
  {
    verb: 'open-smrtspace-folder',
    title: 'Open SmrtSpace folder',
    icon: 'folder_open',
    method: 'folder.open',
    params: { folder: 'space' },
    trayGroup: 'app',
  },
  {
    verb: 'open-smartspace-archive',
    title: 'Open archive folder',
    icon: 'archive',
    method: 'folder.open',
    params: { folder: 'archive' },
  },
  { verb: 'set-active-smrtspace', title: 'Switch SmrtSpace', icon: 'folder', method: 'space.use' },
  { verb: 'exit-smrthub', title: 'Exit SmrtHub', icon: 'power', method: 'hub.exit', trayGroup: 'app' },
];

export function findAction(verb: string): Action | undefined {
  return actions.find((action) => action.verb === verb);
}
