import type { Picture } from '#core/clips/clip.ts';
import { fileUriFromPath } from '#core/clips/file-uri.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { editorLanguage, maxMetadataBytes, optionalMetadata } from '../../metadata-formats.ts';
import type { ClipboardCodec, Format, ReadFormat } from '../../native/native-clipboard.ts';
import { pictureOfBitmap } from './bitmap.ts';
import { fileDrop, parseFileDrop } from './file-drop.ts';
import { htmlFormat, parseHtmlFormat } from './html.ts';

const concealingFormats = ['ExcludeClipboardContentFromMonitorProcessing', 'Clipboard Viewer Ignore'];
const permissions = ['CanIncludeInClipboardHistory', 'CanUploadToCloudClipboard'];
const pictureFormats = ['PNG', 'image/png', 'CF_DIBV5', 'CF_DIB'];
// Other formats may be handles into the running app, and reading keeps every other program out of the clipboard.
const keptFormat =
  /^(?:Rich Text Format|XML Spreadsheet|Star (?:Embed Source|Object Descriptor) \(XML\)|Chromium Web Custom MIME Data Format)$/;
// Only the header of the HTML format is needed for the address, but Windows returns a format only as a whole.
const maxMarkupBytes = 16 * 1024 * 1024;
const copyEffect = Uint8Array.of(1, 0, 0, 0);

/** Clipboard memory is padded, so the text ends at the first null. */
function textIn(bytes: Buffer | undefined, encoding: 'utf8' | 'utf16le'): string | undefined {
  return bytes?.toString(encoding).split('\0', 1)[0];
}

async function isConcealed(formats: string[], read: ReadFormat): Promise<boolean> {
  // Windows compares format names case-insensitively.
  const offered = (wanted: string): string[] =>
    formats.filter((name) => name.toLowerCase() === wanted.toLowerCase());
  if (concealingFormats.flatMap(offered).length > 0) return true;
  for (const format of permissions.flatMap(offered))
    if (!(await read(format, maxMetadataBytes))?.subarray(0, 4).some(Boolean)) return true;
  return false;
}

async function sourceUrl(read: ReadFormat): Promise<string | undefined> {
  const named =
    textIn(await optionalMetadata(read('Chromium internal source URL', maxMetadataBytes)), 'utf8') ||
    textIn(await optionalMetadata(read('text/x-moz-url-priv', maxMetadataBytes)), 'utf16le');
  if (named) return named;
  const markup = await optionalMetadata(read('HTML Format', maxMarkupBytes));
  return markup && parseHtmlFormat(markup).url;
}

export async function readPicture(read: ReadFormat, limit: number): Promise<Picture | undefined> {
  for (const format of pictureFormats) {
    const bytes = await read(format, limit);
    if (!bytes) continue;
    const mediaType = sniffPicture(bytes);
    const picture = mediaType ? { mediaType, bytes } : await pictureOfBitmap(bytes);
    if (picture) return picture;
  }
  return undefined;
}

function textFormat(text: string): Format {
  return { name: 'CF_UNICODETEXT', bytes: Buffer.from(`${text.replace(/\r?\n/g, '\r\n')}\0`, 'utf16le') };
}

/** `drawPicture` converts a picture to PNG and to a bitmap, which older programs need. */
export function windowsCodec(drawPicture: (picture: Picture) => Promise<Format[]>): ClipboardCodec {
  return {
    async offerOf({ formats, origin }, read) {
      const concealed = await isConcealed(formats, read);
      return {
        origin: { ...origin, url: concealed ? undefined : await sourceUrl(read) },
        concealed,
        revisesPrevious: false,
        // The limit counts UTF-8 bytes, and UTF-16 can take twice as many.
        readText: async (limit) => textIn(await read('CF_UNICODETEXT', limit * 2 + 2), 'utf16le'),
        async readHtml(limit) {
          const markup = await read('HTML Format', limit);
          return markup && parseHtmlFormat(markup).html;
        },
        async readUris(limit) {
          const drop = await read('CF_HDROP', limit);
          return drop && parseFileDrop(drop).map(fileUriFromPath);
        },
        appFormats: () =>
          formats
            .filter((name) => keptFormat.test(name))
            .map((name) => ({ name, read: (limit) => read(name, limit) })),
        readPicture: (limit) => readPicture(read, limit),
        readEditorLanguage: () =>
          editorLanguage((limit) => read('Chromium Web Custom MIME Data Format', limit)),
      };
    },
    formatsOf(content) {
      if (content.type === 'picture') return drawPicture(content.picture);
      if (content.type === 'files')
        return [
          { name: 'CF_HDROP', bytes: fileDrop(content.paths) },
          { name: 'Preferred DropEffect', bytes: copyEffect },
          textFormat(content.paths.join('\n')),
        ];
      const markup =
        content.html === undefined ? [] : [{ name: 'HTML Format', bytes: htmlFormat(content.html) }];
      return [...markup, textFormat(content.text)];
    },
  };
}
