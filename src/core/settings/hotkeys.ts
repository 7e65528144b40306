const defaults = {
  HOTKEY_SMRTSAVE: 'Ctrl+Shift+S',
  HOTKEY_SMRTSEARCH: 'Ctrl+Shift+C',
  HUBWINDOW_TOGGLE: 'Ctrl+Shift+H',
  HOTKEY_EXTRACT_TEXT: 'Ctrl+Shift+O',
  HOTKEY_SNIP_TEXT: 'Ctrl+Shift+Alt+X',
  HOTKEY_EXTRACT_STRUCTURED_TEXT: 'Ctrl+Shift+Alt+O',
  HOTKEY_EXTRACT_STRUCTURED_TEXT_FROM_DOCUMENTS: 'Ctrl+Shift+Alt+P',
  HOTKEY_QUICK_PASTE: 'Ctrl+Super+V',
  HOTKEY_PASTE_NEXT: 'Ctrl+Super+Shift+V',
};

export type HotkeyName = keyof typeof defaults;

export const hotkeyNames = Object.keys(defaults) as HotkeyName[];

export function defaultHotkeys(platform: string): Record<HotkeyName, string> {
  // Ctrl+Shift+C and V are copy and paste in Linux terminals, and GNOME, KDE and Sway each use Super+V.
  if (platform === 'linux')
    return {
      ...defaults,
      HOTKEY_SMRTSEARCH: 'Super+Shift+C',
      HOTKEY_QUICK_PASTE: 'Super+Shift+V',
      HOTKEY_PASTE_NEXT: 'Super+Shift+N',
    };
  if (platform !== 'win32') return defaults;
  // On Windows, Ctrl+Alt is AltGr, which types letters on many keyboards.
  return {
    ...defaults,
    HOTKEY_SNIP_TEXT: 'Super+Shift+Alt+X',
    HOTKEY_EXTRACT_STRUCTURED_TEXT: 'Super+Shift+Alt+O',
    HOTKEY_EXTRACT_STRUCTURED_TEXT_FROM_DOCUMENTS: 'Super+Shift+Alt+P',
    // Windows itself has Super+V, with Shift and with Ctrl.
    HOTKEY_QUICK_PASTE: 'Super+Alt+V',
    HOTKEY_PASTE_NEXT: 'Super+Shift+Alt+V',
  };
}
