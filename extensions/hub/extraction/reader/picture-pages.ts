import { mayHoldCode } from '#core/documents/code-texture.ts';
import { eraseCode, withCodes } from '#core/documents/codes.ts';
import type { Page, Rotation } from '#core/documents/document.ts';
import type { Recognise } from '#core/documents/ink.ts';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';
import type { PageSource } from './page-source.ts';
import { countPages, decodePicture } from './pictures.ts';

export async function openPicture(
  bytes: Buffer,
  maxPixels: number,
  recognise: Recognise,
): Promise<PageSource> {
  return {
    pageCount: await countPages(bytes),
    async readPage(number): Promise<Page> {
      const { picture, turned } = await decodePicture(bytes, number - 1, maxPixels);
      const codes = mayHoldCode(picture) ? await (await import('./codes.ts')).findCodes(picture) : [];
      for (const code of codes) eraseCode(picture, code);
      const page = withCodes(pageFromRecognised(await recognise(picture), number, 1), codes);
      return { ...page, rotation: ((page.rotation + turned) % 360) as Rotation };
    },
  };
}
