import type { Page, Rotation } from '#core/documents/document.ts';
import type { Recognise } from '#core/documents/ink.ts';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';
import type { PageSource } from './page-source.ts';
import { countPages, decodePicture } from './pictures.ts';

export async function warmPictures(): Promise<void> {}

export async function openPicture(
  bytes: Buffer,
  maxPixels: number,
  recognise: Recognise,
): Promise<PageSource> {
  return {
    pageCount: await countPages(bytes),
    async readPage(number): Promise<Page> {
      const { picture, turned } = await decodePicture(bytes, number - 1, maxPixels);
      const page = pageFromRecognised(await recognise(picture), number, 1);
      return { ...page, rotation: ((page.rotation + turned) % 360) as Rotation };
    },
  };
}
