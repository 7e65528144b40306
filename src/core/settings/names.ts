// What a command needs to know of the settings before it has loaded their schemas.

export const logLevels = ['debug', 'info', 'warn', 'error'] as const;

/** `clipboard.maxBytes` is `SMRTHUB_CLIPBOARD_MAX_BYTES`; `hotkeys.HOTKEY_SMRTSAVE` is `SMRTHUB_HOTKEY_SMRTSAVE`. */
export function variableName(key: string): string {
  const words = key.replace(/^hotkeys\./, '').replace(/(?<=[a-z])(?=[A-Z])|\./g, '_');
  return `SMRTHUB_${words.toUpperCase()}`;
}
