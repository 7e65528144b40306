import type { Clip, TextContent } from '#core/clips/clip.ts';

export interface PictureLimits {
  download: boolean;
  /** The size limit of each picture. */
  maxBytes: number;
  maxCount: number;
  /** The time limit for all the pictures together. */
  timeoutSeconds: number;
}

export interface PageRequest {
  clips: Clip[];
  title: string;
  stem: string;
  format: 'reader' | 'markdown';
  savedAt: number;
  pictures: PictureLimits;
}

export type PageFile = { name: string; bytes: Uint8Array } | { name: string; copyOf: string };

/** A page without its header and footer, which are added once the folder's name is known. */
export interface PageContent {
  /** HTML or Markdown, as requested. */
  body: string;
  text: string;
  pictureCount: number;
  missingPictures: number;
  hasTable: boolean;
  attachments: PageFile[];
}

/** The jobs that the page worker runs. */
export interface PageJobs {
  page(request: PageRequest): Promise<PageContent>;
  code(html: string): Promise<string | undefined>;
  text(clip: Clip): Promise<string | undefined>;
  csv(content: TextContent): Promise<string>;
}
