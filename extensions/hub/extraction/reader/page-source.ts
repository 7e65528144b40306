import type { Page } from '#core/documents/document.ts';

export interface PageSource {
  pageCount: number;
  /** The most pages to read; all of them when it is absent or 0. */
  pageLimit?: number;
  readPage(number: number): Promise<Page>;
  close?(): Promise<void> | void;
}
