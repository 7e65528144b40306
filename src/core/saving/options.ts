export const saveFormats = ['text', 'reader', 'markdown'] as const;

export type SaveFormat = (typeof saveFormats)[number];

/** The user's overrides for one save. */
export interface SaveOptions {
  title?: string;
  /** A file type's id or extension. */
  type?: string;
  format?: SaveFormat;
  /** A path relative to the space's root, or an absolute one. */
  folder?: string;
}
