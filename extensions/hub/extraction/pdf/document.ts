import { createCanvas } from '@napi-rs/canvas';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Page } from '#core/documents/document.ts';
import type { Recognise } from '#core/documents/ink.ts';
import { HubError } from '#core/errors.ts';
import { layOut } from '#core/layout/page.ts';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';

export interface PdfOptions {
  password?: string;
  recognise: Recognise;
}

export interface Pdf {
  pageCount: number;
  readPage(number: number): Promise<Page>;
  /** A PNG of the page as displayed. */
  render(number: number, maxSide: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

export async function openPdf(bytes: Uint8Array, options: PdfOptions): Promise<Pdf> {
  const task = getDocument({ data: new Uint8Array(bytes), password: options.password, verbosity: 0 });
  const document = await task.promise.catch((cause: Error) => {
    throw cause.name === 'PasswordException'
      ? new HubError('encrypted', 'The PDF is encrypted. Give its password with --password.')
      : new HubError('damaged', 'The PDF is damaged. Get a fresh copy of it.');
  });
  async function draw(number: number, maxSide: number) {
    const page = await document.getPage(number);
    const { width, height } = page.getViewport({ scale: 1 });
    const viewport = page.getViewport({ scale: maxSide / Math.max(width, height) });
    const canvas = createCanvas(Math.round(viewport.width), Math.round(viewport.height));
    await page.render({ canvas, viewport }).promise;
    return canvas;
  }
  return {
    pageCount: document.numPages,
    async readPage(number) {
      const page = await document.getPage(number);
      const viewport = page.getViewport({ scale: 1 });
      const { width, height } = viewport;
      const words = (await page.getTextContent()).items.flatMap((item) => {
        if (!('str' in item) || !item.str.trim()) return [];
        const [left, y] = viewport.convertToViewportPoint(item.transform[4], item.transform[5]);
        const [top, bottom] = [y - item.height * 0.8, y + item.height * 0.2];
        return [{ text: item.str, confidence: 1, left, right: left + item.width, top, bottom }];
      });
      const blocks = layOut({ width, height, words, rules: [] });
      if (words.length > 0) return { number, width, height, rotation: 0, method: 'text-layer', blocks };
      const canvas = await draw(number, 3000);
      const colours = canvas.data();
      const pixels = new Uint8Array(canvas.width * canvas.height).map((_, at) => colours[at * 4 + 1] ?? 255);
      const recognised = await options.recognise({ width: canvas.width, height: canvas.height, pixels });
      return pageFromRecognised(recognised, number, width / canvas.width);
    },
    render: async (number, maxSide) => (await draw(number, maxSide)).encode('png'),
    close: () => task.destroy(),
  };
}
