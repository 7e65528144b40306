import type { Page } from '#core/documents/document.ts';

export interface PageSource {
  pageCount: number;
  /** The most pages to read; all of them when it is absent or 0. */
  pageLimit?: number;
  readPage(number: number): Promise<Page>;
  /** A PNG of the page in its file's orientation. Markup has none. */
  render?(number: number, maxSide: number): Promise<Uint8Array>;
  /** The clockwise turn with which the page is shown. */
  rotation?(number: number): Promise<number>;
  cloudNote?(): string | undefined;
  close?(): Promise<void> | void;
}
