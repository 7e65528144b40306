import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { startParser } from './parser.ts';
import { getDocument, type PDFDocumentProxy, VerbosityLevel } from './pdfjs.ts';

const packageFolder = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));
/** pdf.js wants a forward slash at the end, on Windows too. */
const assets = (name: string): string => `${join(packageFolder, name)}/`;

export async function loadDocument(
  bytes: Uint8Array,
  maxPixels: number,
  password?: string,
): Promise<PDFDocumentProxy> {
  const task = getDocument({
    // pdf.js detaches the buffer, so it gets a copy.
    data: new Uint8Array(bytes),
    password,
    worker: startParser(),
    verbosity: VerbosityLevel.ERRORS,
    cMapUrl: assets('cmaps'),
    iccUrl: assets('iccs'),
    standardFontDataUrl: assets('standard_fonts'),
    wasmUrl: assets('wasm'),
    // A few kilobytes can unpack to gigabytes.
    maxImageSize: maxPixels,
    useSystemFonts: false,
    // Font names, which tell bold and monospaced faces, come only with these.
    fontExtraProperties: true,
  });
  try {
    return await task.promise;
  } catch (cause) {
    await task.destroy();
    if (!(cause instanceof Error) || cause.name !== 'PasswordException') throw openingFailure(cause);
    if (!password)
      throw new HubError('encrypted', 'The PDF is encrypted. Give its password with --password.');
    // One password serves a whole batch, in which other files may need none.
    return loadDocument(bytes, maxPixels).catch(() => {
      throw new HubError(
        'encrypted',
        'The PDF is encrypted and the password is wrong. Check it and try again.',
      );
    });
  }
}

function openingFailure(cause: unknown): HubError {
  return /encryption|crypto/i.test(String(cause))
    ? new HubError(
        'unsupported',
        'The PDF is locked by a certificate or a rights system. Save an unlocked copy from the program that opens it.',
      )
    : new HubError(
        'damaged',
        'The PDF is damaged or incomplete. Get a fresh copy, or save it again from a PDF viewer.',
      );
}
