import { readFile, stat } from 'node:fs/promises';
import type { Recognise } from '#core/documents/ink.ts';
import { HubError } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import { kindOf } from '../file-kind.ts';
import type { ReadRequest } from '../messages.ts';
import type { PageSource } from './page-source.ts';

/** Loads only the decoder that the content calls for. */
export async function openSource(request: ReadRequest, recognise: Recognise): Promise<PageSource> {
  if (request.isSavedResult && 'path' in request.source)
    return (await import('./saved-result.ts')).openSavedResult(request.source.path);
  const bytes = await bytesOf(request);
  if (bytes.length === 0) throw new HubError('damaged', 'The file is empty. Get a new copy of it.');
  const kind = kindOf(bytes, 'path' in request.source ? request.source.path : '');
  if (kind === 'picture')
    return (await import('./picture-pages.ts')).openPicture(bytes, request.maxPixels, recognise);
  if (!kind || kind === 'office') throw unreadableFormatError(bytes);

  if (kind === 'pdf') {
    const { openPdf } = await import('../pdf/document.ts');
    // pdf.js refuses a Buffer.
    const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    return {
      ...(await openPdf(plain, { password: request.password, maxPixels: request.maxPixels, recognise })),
      pageLimit: request.maxPdfPages,
    };
  }
  const { readDocx, readHtml } = await import('./markup.ts');
  return { pageCount: 1, readPage: () => (kind === 'html' ? readHtml(bytes) : readDocx(bytes)) };
}

export async function bytesOf({ source, maxBytes }: ReadRequest): Promise<Buffer> {
  if ('bytes' in source) return Buffer.from(source.bytes);
  const stats = await stat(source.path);
  if (!stats.isFile() && !stats.isDirectory())
    throw new HubError('invalid_input', 'That is a device, a pipe or a socket. Give a file.');
  if (stats.isFile() && stats.size > maxBytes) {
    throw new HubError(
      'too_large',
      `The file is larger than ${formatBytes(maxBytes)}, so it was skipped. Raise localOcr.maxFileBytes (SMRTHUB_LOCAL_OCR_MAX_FILE_BYTES) to read it.`,
    );
  }
  return readFile(source.path);
}

function unreadableFormatError(bytes: Buffer): HubError {
  if (bytes.includes('EncryptedPackage', 0, 'utf16le'))
    return new HubError('encrypted', 'The document is encrypted. Save a copy without its password.');
  return new HubError(
    'unsupported',
    'The format is not supported, or the file is damaged. Give a PNG, JPEG, BMP, GIF, WebP, TIFF, PDF, DOCX or HTML file.',
  );
}
