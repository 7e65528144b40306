import type { Page } from '#core/documents/document.ts';
import type { Recognise } from '#core/documents/ink.ts';
import { HubError } from '#core/errors.ts';
import { createQueue } from '../../../base/async/queue.ts';
import { type Field, fieldsOf, hasForm } from './fields.ts';
import { loadDocument } from './load-document.ts';
import { refuseOversizePicture } from './oversize.ts';
import { type PageContext, readPage } from './page.ts';
import type { PDFPageProxy } from './pdfjs.ts';
import { renderPng } from './rendering.ts';

export interface PdfOptions {
  password?: string;
  /** Of one picture. */
  maxPixels?: number;
  recognise: Recognise;
}

export interface Pdf {
  pageCount: number;
  readPage(number: number): Promise<Page>;
  /** A PNG of the page as displayed. */
  render(number: number, maxSide: number): Promise<Uint8Array>;
  /** The clockwise turn with which the page is displayed. */
  rotation(number: number): Promise<number>;
  close(): Promise<void>;
}

/** pdf.js keeps every font and shared picture until it is told to forget them. */
const pagesBetweenCleanups = 24;

export async function openPdf(bytes: Uint8Array, options: PdfOptions): Promise<Pdf> {
  const { maxPixels = Number.MAX_SAFE_INTEGER } = options;
  const document = await loadDocument(bytes, maxPixels, options.password);
  const optionalContent = await document.getOptionalContentConfig().catch(() => ({ isVisible: () => true }));
  const isForm = await hasForm(document);
  const queueRender = createQueue().run;
  const inFlight = new Set<Promise<unknown>>();
  let cleanedUp: Promise<unknown> = Promise.resolve();
  let started = 0;

  async function usePage<Result>(
    number: number,
    use: (page: PDFPageProxy, fields: Map<string, Field>) => Promise<Result>,
  ): Promise<Result> {
    const page = await document.getPage(number);
    try {
      return await use(page, isForm ? await fieldsOf(document, page) : new Map());
    } finally {
      page.cleanup();
    }
  }

  async function withPage<Result>(
    number: number,
    use: (page: PDFPageProxy, fields: Map<string, Field>) => Promise<Result>,
  ): Promise<Result> {
    if (!Number.isInteger(number) || number < 1 || number > document.numPages)
      throw new HubError(
        'not_found',
        `The PDF has no page ${number}. Choose one from 1 to ${document.numPages}.`,
      );
    // A cleanup frees fonts that a page in use needs, so it waits for those pages, and later pages wait for it.
    if (++started % pagesBetweenCleanups === 0)
      cleanedUp = Promise.allSettled(inFlight)
        .then(() => document.cleanup())
        .catch(() => {});
    const work = cleanedUp.then(() => usePage(number, use));
    inFlight.add(work);
    try {
      return await work;
    } catch (cause) {
      if (cause instanceof HubError) throw cause;
      throw new HubError(
        'damaged',
        `Page ${number} of the PDF is damaged. Get a fresh copy, or save it again from a PDF viewer.`,
        { cause },
      );
    } finally {
      inFlight.delete(work);
    }
  }

  // A failure of the recogniser must not be blamed on the file.
  const recognise: Recognise = (picture, settings) =>
    options.recognise(picture, settings).catch((cause: unknown) => {
      throw cause instanceof HubError
        ? cause
        : new HubError('internal', 'Text recognition failed. Try again.', { cause });
    });
  const context: PageContext = { optionalContent, recognise, queueRender };
  let isSizeChecked = false;
  return {
    pageCount: document.numPages,
    async readPage(number) {
      const read = await withPage(number, (page, fields) => readPage(page, fields, context));
      if (read.blocks.length > 0 || isSizeChecked) return read;
      refuseOversizePicture(bytes, maxPixels);
      isSizeChecked = true;
      return read;
    },
    render: (number, maxSide) => withPage(number, (page) => queueRender(() => renderPng(page, maxSide))),
    rotation: (number) => withPage(number, async (page) => page.rotate),
    close: () => document.loadingTask.destroy(),
  };
}
