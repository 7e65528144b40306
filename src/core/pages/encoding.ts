import { decodeAs, decodeUnicode, markedEncoding } from '../text/encoding.ts';

const headBytes = 16_384;
const declaration = /<(?:meta[^<>]+charset|\?xml[^<>]+encoding)\s*=\s*["']?\s*([\w:.-]+)/i;

/**
 * Decodes a page as a browser does: by byte-order mark, then header, then markup. Returns undefined if no
 * encoding is declared and the bytes are not Unicode.
 */
export function decodePage(bytes: Uint8Array, contentType: string, isHtml: boolean): string | undefined {
  const head = isHtml
    ? String.fromCharCode(...bytes.subarray(0, headBytes)).replace(/<!--.*?(?:-->|$)/gs, '')
    : '';
  const labels = [
    markedEncoding(bytes.subarray(0, 3)),
    /charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType)?.[1],
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    declaration.exec(head)?.[1]?.replace(/^utf-16.*/i, 'utf-8'),
  ];
  for (const label of labels) {
    const text = label ? decodeAs(label, bytes) : undefined;
    if (text !== undefined) return text;
  }
  return decodeUnicode(bytes);
}
