import type { Clip, TextContent } from '#core/clips/clip.ts';

export interface PictureLimits {
  download: boolean;
  /** For each picture. */
  maxBytes: number;
  maxCount: number;
  /** For all of them together. */
  timeoutSeconds: number;
}

export interface PageOrder {
  clips: Clip[];
  title: string;
  stem: string;
  format: 'reader' | 'markdown';
  savedAt: number;
  pictures: PictureLimits;
}

export type PageFile = { name: string; bytes: Uint8Array } | { name: string; copyOf: string };

/** A page less its frame, which needs the folder's name. */
export interface PageContent {
  /** HTML or Markdown, as ordered. */
  body: string;
  text: string;
  pictureCount: number;
  missingPictures: number;
  attachments: PageFile[];
}

/** What the page worker does. */
export interface Jobs {
  page(order: PageOrder): Promise<PageContent>;
  code(html: string): Promise<string | undefined>;
  csv(content: TextContent): Promise<string>;
}
