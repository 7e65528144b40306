export const saveFormats = ['text', 'reader', 'markdown'] as const;

export type SaveFormat = (typeof saveFormats)[number];

/** What the user decides for one save, in place of what SmrtHub would. */
export interface SaveOptions {
  title?: string;
  /** A file type's id or extension. */
  type?: string;
  format?: SaveFormat;
  /** Below the space's root, or absolute. */
  folder?: string;
}
