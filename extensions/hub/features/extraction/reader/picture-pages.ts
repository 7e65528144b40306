import sharp from 'sharp';
import { mayHoldBarcode } from '#core/documents/barcode-precheck.ts';
import { type Barcode, eraseBarcode, withBarcodes } from '#core/documents/barcodes.ts';
import type { Page, Rotation } from '#core/documents/document.ts';
import type { GreyPicture, Recognise, Recognised } from '#core/documents/ink.ts';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';
import type { PageSource } from './page-source.ts';
import { countPages, decodePicture } from './pictures.ts';

const [sureConfidence, minWordLength] = [0.8, 3];
const maxSnipPixels = 2_500_000;

export async function openPicture(
  bytes: Buffer,
  maxPixels: number,
  recognise: Recognise,
): Promise<PageSource> {
  const turns = new Map<number, Rotation>();
  return {
    pageCount: await countPages(bytes),
    async readPage(number): Promise<Page> {
      const { picture, turned } = await decodePicture(bytes, number - 1, maxPixels);
      turns.set(number, turned);
      const { recognised, codes } = await readPicture(picture, recognise);
      const page = withBarcodes(pageFromRecognised(recognised, number, 1), codes);
      return { ...page, rotation: ((page.rotation + turned) % 360) as Rotation };
    },
    async render(number, maxSide) {
      const { width, height, pixels } = (await decodePicture(bytes, number - 1, maxPixels)).picture;
      return sharp(pixels, { raw: { width, height, channels: 1 }, limitInputPixels: false })
        .resize(maxSide, maxSide, { fit: 'inside', withoutEnlargement: true })
        .png({ compressionLevel: 1 })
        .toBuffer();
    },
    rotation: async (number) => turns.get(number) ?? 0,
  };
}

async function readPicture(
  picture: GreyPicture,
  recognise: Recognise,
): Promise<{ recognised: Recognised; codes: Barcode[] }> {
  if (mayHoldBarcode(picture)) {
    const codes = await takeCodes(picture);
    return { recognised: await recognise(picture), codes };
  }
  // The quick test overlooks the very smallest codes, so a snip without a word is searched after all.

  const recognised = await recognise(picture);
  const hasWord = recognised.words.some(
    ({ text, confidence }) => text.length >= minWordLength && confidence >= sureConfidence,
  );
  if (hasWord || picture.pixels.length > maxSnipPixels) return { recognised, codes: [] };
  const codes = await takeCodes(picture);
  return { recognised: codes.length > 0 ? await recognise(picture) : recognised, codes };
}

/** Finds the codes and takes them out of the picture. */
async function takeCodes(picture: GreyPicture): Promise<Barcode[]> {
  const codes = await (await import('./codes.ts')).findCodes(picture);
  for (const code of codes) eraseBarcode(picture, code);
  return codes;
}
