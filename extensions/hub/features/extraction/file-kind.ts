import { extensionOf } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { looksBinary } from '#core/text/encoding.ts';
import { encodedKind, headText, isEncodedText } from '../../base/fs/encoded-text.ts';
import { isPdf } from '../../base/fs/file-info.ts';

/** `office` is the container of old Office files and of encrypted new ones; `zip` may be a document's package. */
export type FileKind = 'picture' | 'pdf' | 'html' | 'zip' | 'office' | 'rtf' | 'mail' | 'text';

const packageExtensions = 'docx docm dotx xlsx xlsm xltx pptx pptm ppsx odt ott ods odp epub'.split(' ');
const binaryExtensions = [
  ...'png jpg jpeg bmp gif webp tif tiff heic heif avif pdf'.split(' '),
  ...packageExtensions,
];
const textExtensions = 'txt text md csv tsv'.split(' ');
export const readableExtensions = [
  ...binaryExtensions,
  ...textExtensions,
  ...'html htm xhtml rtf eml'.split(' '),
];

const htmlTag =
  /<(?:!doctype\s+html|html|head|body|meta|title|style|h[1-6]|p|div|span|table|[ou]l|pre|article|section|main|br|a|b)[\s/>]/i;
// A package's first entries show what it is.
const packageEntry =
  /\[Content_Types\]\.xml|_rels\/|(?:word|xl|ppt|docProps)\/|mimetype.{0,64}application\/(?:epub|vnd\.oasis)/s;

/** Detects the kind from the content. The name only settles what kind of text file it is. */
export function kindOf(bytes: Buffer, name = ''): FileKind | undefined {
  if (sniffPicture(bytes) || heifKind(bytes)) return 'picture';
  const signature = bytes.toString('hex', 0, 4);
  if (signature === '504b0304') return 'zip';
  if (signature === 'd0cf11e0') return 'office';
  const [text, extension] = [headText(bytes), extensionOf(name).slice(1)];
  const encoded = encodedKind(text, name);
  if (encoded) return encoded;
  // Markdown often opens with a tag.
  if (/^\s*</.test(text) && htmlTag.test(text) && extension !== 'md') return 'html';
  if (isPdf(bytes)) return 'pdf';
  // Text under the name of a picture or a package is what a failed download leaves.
  if (looksBinary(text) || binaryExtensions.includes(extension)) return undefined;
  return /^x?html?$/.test(extension) ? 'html' : 'text';
}

/** Whether a file has text that only extraction finds. HTML and plain text are indexed as they are. */
export function isDocument(head: Buffer, name: string): boolean {
  const kind = kindOf(head, name);
  if (kind !== 'zip') return kind === 'picture' || kind === 'pdf' || isEncodedText(head, name);
  return packageExtensions.includes(extensionOf(name).slice(1)) || packageEntry.test(head.toString('latin1'));
}

/** HEIC and AVIF share a container, whose first box lists the brands that the file follows. */
export function heifKind(bytes: Buffer): 'heic' | 'avif' | undefined {
  if (bytes.toString('latin1', 4, 8) !== 'ftyp') return undefined;
  const brands: string[] =
    bytes.toString('latin1', 8, Math.min(bytes.readUInt32BE(0), 256)).match(/.{4}/gs) ?? [];
  if (brands.some((brand) => /avi[fs]/.test(brand))) return 'avif';
  return brands.some((brand) => /he[iv][cxms]|m[is]f1/.test(brand)) ? 'heic' : undefined;
}
