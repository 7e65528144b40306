import { readFile, stat } from 'node:fs/promises';
import type { Recognise } from '#core/documents/ink.ts';
import { HubError } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import { kindOf } from '../file-kind.ts';
import type { ReadRequest } from '../messages.ts';
import type { FileContext, PageSource } from './page-source.ts';

/** Loads only the decoder that the content calls for. */
export async function openSource(request: ReadRequest, recognise: Recognise): Promise<PageSource> {
  if (request.isSavedResult && 'path' in request.source)
    return (await import('./saved-result.ts')).openSavedResult(request.source.path);
  const name = 'path' in request.source ? request.source.path : '';
  const budget = { unpackedBytes: 0, pictures: 0 };
  return openBytes(await bytesOf(request), name, { request, recognise, budget, depth: 0, open: openBytes });
}

async function openBytes(bytes: Buffer, name: string, context: FileContext): Promise<PageSource> {
  const { request, recognise } = context;
  if (bytes.length === 0) throw new HubError('damaged', 'The file is empty. Get a new copy of it.');
  const kind = kindOf(bytes, name);
  if (kind === 'picture')
    return (await import('./picture-pages.ts')).openPicture(bytes, request.maxPixels, recognise);
  if (!kind || kind === 'office') throw unreadableFormatError(bytes, kind);

  if (kind === 'pdf') {
    const { openPdf } = await import('../pdf/document.ts');
    // pdf.js refuses a Buffer.
    const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    return {
      ...(await openPdf(plain, { password: request.password, maxPixels: request.maxPixels, recognise })),
      pageLimit: request.maxPdfPages,
    };
  }
  if (kind !== 'html') return (await import('./documents/open.ts')).openDocument(bytes, kind, name, context);
  const { readHtml } = await import('./markup.ts');
  return { pageCount: 1, readPage: () => readHtml(bytes) };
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

function unreadableFormatError(bytes: Buffer, kind?: 'office'): HubError {
  if (bytes.includes('EncryptedPackage', 0, 'utf16le'))
    return new HubError('encrypted', 'The document is encrypted. Save a copy without its password.');
  if (kind)
    return new HubError(
      'unsupported',
      'The old Office formats (DOC, XLS, PPT, MSG) are not supported. Save it as DOCX, XLSX, PPTX or EML.',
    );
  return new HubError(
    'unsupported',
    'The format is not supported, or the file is damaged. Give a picture, or a PDF, DOCX, XLSX, PPTX, ODT, ODS, ODP, RTF, EPUB, EML, HTML, CSV or text file.',
  );
}
