import type { Page } from '#core/documents/document.ts';
import type { Recognise } from '#core/documents/ink.ts';
import type { ReadRequest } from '../messages.ts';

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

/** What a file is opened with. The files inside a document are opened with the same. */
export interface FileContext {
  request: Pick<ReadRequest, 'password' | 'maxPdfPages' | 'maxPixels' | 'maxBytes' | 'maxEmbeddedPictures'>;
  recognise: Recognise;
  /** What the outermost file has used so far, together with all those in it. */
  budget: { unpackedBytes: number; pictures: number; deadline?: number };
  /** How many files this one is inside. */
  depth: number;
  open(bytes: Buffer, name: string, context: FileContext): Promise<PageSource>;
}
