import { extensionOf } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { decodeAs, looksBinary, markedEncoding } from '#core/text/encoding.ts';
import { isPdf } from '../../base/fs/file-info.ts';

/** `office` is the container of old Office files and of encrypted new ones; `zip` may be a DOCX. */
export type FileKind = 'picture' | 'pdf' | 'html' | 'zip' | 'office';

export const readableExtensions = 'png jpg jpeg bmp gif webp tif tiff pdf docx html htm xhtml'.split(' ');

const headBytes = 8192;
const htmlTag =
  /<(?:!doctype\s+html|html|head|body|meta|title|style|h[1-6]|p|div|span|table|[ou]l|pre|article|section|main|br|a|b)[\s/>]/i;

/** Detects the kind from the content. The name is used only for HTML that does not start with a tag. */
export function kindOf(bytes: Buffer, name = ''): FileKind | undefined {
  const head = bytes.subarray(0, headBytes);
  if (sniffPicture(head)) return 'picture';
  const signature = head.toString('hex', 0, 4);
  if (signature === '504b0304') return 'zip';
  if (signature === 'd0cf11e0') return 'office';
  const text = decodeAs(markedEncoding(head) ?? 'utf-8', head) ?? '';
  if (/^\s*</.test(text) && htmlTag.test(text)) return 'html';
  if (isPdf(head)) return 'pdf';
  return /^\.x?html?$/.test(extensionOf(name)) && !looksBinary(text) ? 'html' : undefined;
}
