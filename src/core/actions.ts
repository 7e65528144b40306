import type { Action } from './actions/action.ts';
import { chatActions } from './actions/chat.ts';
import { evidenceActions } from './actions/evidence.ts';

/** Every action that the tray, the search box, hotkeys and the command line can run. */
export const actions: readonly Action[] = [
  {
    verb: 'restore',
    title: 'Show SmrtHub',
    icon: 'window',
    method: 'window.show',
    unlisted: true,
    trayGroup: 'window',
  },
  {
    verb: 'toggle-top-panel',
    title: 'Expand, collapse or hide SmrtHub',
    icon: 'window',
    method: 'window.toggle',
    hotkey: 'HUBWINDOW_TOGGLE',
  },
  {
    verb: 'quick-paste',
    title: 'Quick paste',
    icon: 'paste',
    method: 'window.quickPaste',
    hotkey: 'HOTKEY_QUICK_PASTE',
    takesKeys: true,
  },
  {
    verb: 'paste-next',
    title: 'Paste the next queued entry',
    icon: 'paste',
    method: 'queue.next',
    hotkey: 'HOTKEY_PASTE_NEXT',
  },
  {
    verb: 'save-clipboard',
    title: 'Save clipboard',
    icon: 'save',
    method: 'save.clipboard',
    params: { orCollection: true },
    hotkey: 'HOTKEY_SMRTSAVE',
    trayGroup: 'clip',
  },
  {
    verb: 'save-clipboard-as',
    title: 'Save as…',
    icon: 'save_edit',
    method: 'save.prompt',
  },
  {
    verb: 'start-collecting',
    title: 'Start collecting',
    icon: 'collections',
    method: 'collection.start',
    trayGroup: 'clip',
  },
  { verb: 'save-collection', title: 'Save collection', icon: 'save', method: 'collection.save' },
  {
    verb: 'discard-collection',
    title: 'Discard collection',
    icon: 'dismiss',
    method: 'collection.discard',
    stops: true,
  },
  {
    verb: 'smrt-search',
    title: 'SmrtSearch',
    icon: 'search',
    method: 'web.smartSearch',
    hotkey: 'HOTKEY_SMRTSEARCH',
    trayGroup: 'clip',
  },
  {
    verb: 'save-whole-page',
    title: 'Save a whole web page',
    icon: 'save',
    method: 'web.saveArticle',
    params: { wholePage: true },
    unlisted: true,
  },
  {
    verb: 'toggle-pause',
    title: 'Pause',
    icon: 'pause',
    method: 'clipboard.pause',
    trayGroup: 'clip',
    stops: true,
  },
  {
    verb: 'extract-clipboard-text',
    title: 'Extract clipboard as text',
    icon: 'scan_text',
    method: 'extract.clipboardText',
    hotkey: 'HOTKEY_EXTRACT_TEXT',
    trayGroup: 'extract',
  },
  {
    verb: 'open-screen-clip',
    title: 'Snip',
    icon: 'screenshot',
    method: 'extract.snip',
    trayGroup: 'extract',
  },
  {
    verb: 'snip-and-extract-clipboard-text',
    title: 'Snip to text',
    icon: 'scan_text',
    method: 'extract.snipText',
    hotkey: 'HOTKEY_SNIP_TEXT',
    trayGroup: 'extract',
  },
  {
    verb: 'extract-clipboard-structured',
    title: 'Extract clipboard as JSON',
    icon: 'braces',
    method: 'extract.clipboardStructured',
    hotkey: 'HOTKEY_EXTRACT_STRUCTURED_TEXT',
    trayGroup: 'extract',
  },
  {
    verb: 'extract-documents-structured',
    title: 'Extract files as JSON',
    icon: 'files',
    method: 'extract.documents',
    params: { pick: 'files' },
    trayGroup: 'extract',
  },
  {
    verb: 'extract-folder-structured',
    title: 'Extract a folder as JSON',
    icon: 'folder',
    method: 'extract.documents',
    params: { pick: 'folder' },
    trayGroup: 'extract',
  },
  {
    verb: 'extract-files-or-folder',
    title: 'Extract files or a folder as JSON',
    icon: 'files',
    method: 'extract.documents',
    hotkey: 'HOTKEY_EXTRACT_STRUCTURED_TEXT_FROM_DOCUMENTS',
  },
  {
    verb: 'ocr-file',
    title: 'Extract a file as text',
    icon: 'scan_text',
    method: 'extract.fileText',
    unlisted: true,
  },
  {
    verb: 'extract-structured-file',
    title: 'Extract a file as JSON',
    icon: 'braces',
    method: 'extract.fileStructured',
    unlisted: true,
  },
  {
    verb: 'cancel-extraction',
    title: 'Cancel extraction',
    icon: 'dismiss',
    method: 'extract.cancel',
    stops: true,
  },
  {
    verb: 'add-ocr-language',
    title: 'Add an OCR language',
    icon: 'scan_text',
    method: 'extract.addLanguage',
    unlisted: true,
  },
  ...chatActions,
  ...evidenceActions,
  {
    verb: 'open-settings',
    title: 'Settings',
    icon: 'settings',
    method: 'window.settings',
    trayGroup: 'settings',
    presets: [
      { title: 'Settings', args: {} },
      { title: 'Cloud providers', args: { page: 'providers' } },
    ],
  },
  {
    verb: 'open-quick-settings',
    title: 'Quick settings',
    icon: 'options',
    method: 'window.settings',
    params: { feature: 'extract-text' },
    trayGroup: 'settings',
    presets: [
      { title: 'Extract text quick settings', args: { feature: 'extract-text' } },
      { title: 'Extract structured text quick settings', args: { feature: 'extract-structured-text' } },
      { title: 'Chat quick settings', args: { feature: 'chat' } },
    ],
  },
  {
    verb: 'open-smrtspace-create',
    title: 'Create a SmrtSpace',
    icon: 'folder_add',
    method: 'window.settings',
    params: { page: 'new-space' },
  },
  {
    verb: 'open-clipboard-source',
    title: 'Go to the source of the copy',
    icon: 'link',
    method: 'source.open',
  },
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
  {
    verb: 'import-history',
    title: 'Import history',
    icon: 'archive',
    method: 'archive.importHistory',
    presets: [
      { title: 'Import history from CopyQ', args: { from: 'copyq' } },
      { title: 'Import history from Maccy', args: { from: 'maccy' } },
      { title: 'Import history from Ditto', args: { from: 'ditto' } },
      { title: 'Import history from a file…', args: {} },
    ],
  },
  {
    verb: 'set-active-smrtspace',
    title: 'Switch SmrtSpace',
    icon: 'folder',
    method: 'space.use',
    unlisted: true,
  },
  {
    verb: 'exit-smrthub',
    title: 'Exit SmrtHub',
    icon: 'power',
    method: 'hub.exit',
    trayGroup: 'app',
    stops: true,
  },
];

export function findAction(verb: string): Action | undefined {
  return actions.find((action) => action.verb === verb);
}

export interface ActionMenuItem {
  /** A unique key that stays the same between runs. */
  key: string;
  title: string;
  action: Action;
  args?: Record<string, string>;
}

/** Lists the actions as menu items, with one item for each preset. */
export function actionMenuItems(paused: boolean): ActionMenuItem[] {
  return actions.flatMap((action): ActionMenuItem[] => {
    const title = action.verb === 'toggle-pause' && paused ? 'Resume' : action.title;
    const presets = action.presets?.map((preset) => ({
      ...preset,
      action,
      key: [action.verb, ...Object.values(preset.args)].join(' '),
    }));
    return presets ?? [{ key: action.verb, title, action }];
  });
}
