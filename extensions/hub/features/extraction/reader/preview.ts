import sharp, { type Sharp } from 'sharp';
import { HubError } from '#core/errors.ts';
import { kindOf } from '../file-kind.ts';
import type { PreviewOptions, ReadRequest } from '../messages.ts';
import { bytesOf } from './open.ts';
import { decodeOtherInColour, exifTurns, sharpReads } from './pictures.ts';

/** A page as a small picture in a `data:` address. The window never decodes a file of the user's itself. */
export async function renderPreview(
  request: ReadRequest,
  { side, rotation }: PreviewOptions,
): Promise<string> {
  const { image, turned } = await load(await bytesOf(request), request, side);
  const webp = await image
    .rotate(((rotation ?? turned) - turned + 360) % 360)
    .resize(side, side, { fit: 'inside', withoutEnlargement: true })
    .webp({ quality: 85, effort: 1 })
    .toBuffer()
    .catch((cause: unknown) => {
      throw new HubError('damaged', 'The picture is damaged, or too large to show.', { cause });
    });
  return `data:image/webp;base64,${webp.toString('base64')}`;
}

/** `turned` is the rotation already applied, from the file's orientation. */
async function load(
  bytes: Buffer,
  request: ReadRequest,
  side: number,
): Promise<{ image: Sharp; turned: number }> {
  const { onlyPage = 1, maxPixels, password } = request;
  if (kindOf(bytes) === 'pdf') {
    const { openPdf } = await import('../pdf/document.ts');
    const pdf = await openPdf(new Uint8Array(bytes), {
      password,
      maxPixels,
      recognise: () => Promise.reject(),
    });
    try {
      return { image: sharp(await pdf.render(onlyPage, side)), turned: await pdf.rotation(onlyPage) };
    } finally {
      await pdf.close();
    }
  }
  if (kindOf(bytes) !== 'picture')
    throw new HubError('unsupported', 'Only pictures and PDFs have pages to show.');
  if (!sharpReads(bytes)) {
    const { data, width, height } = await decodeOtherInColour(bytes, maxPixels);
    return {
      image: sharp(data, { raw: { width, height, channels: 4 }, limitInputPixels: false }),
      turned: 0,
    };
  }
  const image = sharp(bytes, {
    page: onlyPage - 1,
    limitInputPixels: maxPixels,
    failOn: 'error',
    autoOrient: true,
  });
  const metadata = await image.metadata().catch(() => undefined);
  return { image, turned: exifTurns[metadata?.orientation ?? 1] ?? 0 };
}
