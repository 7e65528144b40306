/** The programs whose history can be imported. */
export const clipboardManagers = ['copyq', 'maccy', 'ditto'] as const;
export type ClipboardManager = (typeof clipboardManagers)[number];
