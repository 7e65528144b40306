import type { MethodName } from '../protocol/methods.ts';
import type { HotkeyName } from '../settings/hotkeys.ts';

/** Icon names, which the window maps to Fluent icons. */
export type ActionIcon =
  | 'archive'
  | 'braces'
  | 'collections'
  | 'dismiss'
  | 'files'
  | 'folder'
  | 'folder_add'
  | 'folder_open'
  | 'link'
  | 'options'
  | 'paste'
  | 'pause'
  | 'power'
  | 'save'
  | 'save_edit'
  | 'scan_text'
  | 'screenshot'
  | 'search'
  | 'settings'
  | 'window'
  | 'chat'
  | 'send'
  | 'bundle'
  | 'logs'
  | 'drive'
  | 'legal'
  | 'certificate'
  | 'shield';

export interface Action {
  verb: string;
  title: string;
  icon: ActionIcon;
  /** The verb calls this method with `params`, overlaid with the caller's arguments. */
  method: MethodName;
  params?: Record<string, unknown>;
  hotkey?: HotkeyName;
  /** What is typed after the hotkey is meant for the window that the action shows. */
  takesKeys?: true;
  /** Its group in the tray menu. Without one it is not in the tray. */
  trayGroup?: 'window' | 'clip' | 'extract' | 'chat' | 'evidence' | 'settings' | 'app';
  /** Hides the action from the search box, because it needs arguments or makes no sense there. */
  unlisted?: true;
  /** It stops recording or ends work, so the search box prefers any entry that matches. */
  stops?: true;
  /** Variants with fixed arguments, which menus list instead of the action itself. */
  presets?: { title: string; args: Record<string, string> }[];
}
