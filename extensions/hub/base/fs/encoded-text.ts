// RTF and mail are text files, but their words are hidden behind escapes and transfer encodings.
import { decodeAs, markedEncoding } from '#core/text/encoding.ts';

const headBytes = 8192;
const headerLine = /^(?:[!-9;-~]+:|[ \t]|From )/;
// A mail program adds these. Someone who types "From:" and "To:" does not.
const addedHeader =
  /^(?:MIME-Version|Received|Message-ID|Return-Path|Delivered-To|Content-Transfer-Encoding):/im;

export function headText(bytes: Buffer): string {
  const head = bytes.subarray(0, headBytes);
  return decodeAs(markedEncoding(head) ?? 'utf-8', head) ?? '';
}

export function encodedKind(head: string, name: string): 'rtf' | 'mail' | undefined {
  if (/^\s*\{\\rtf/.test(head)) return 'rtf';
  const [headers = ''] = head.trimStart().split(/\r?\n\r?\n|\r\r/, 1);
  const lines = headers.split(/\r\n?|\n/);
  if (/\.eml$/i.test(name)) return headerLine.test(headers) ? 'mail' : undefined;
  // The last line may be cut short.
  return addedHeader.test(headers) &&
    lines.length > 1 &&
    lines.slice(0, -1).every((line) => headerLine.test(line))
    ? 'mail'
    : undefined;
}

/** The name counts too, because a note may well begin with a mail's pasted headers. */
export function isEncodedText(bytes: Buffer, name: string): boolean {
  return /\.(?:rtf|eml|mht|mhtml|doc)$/i.test(name) && encodedKind(headText(bytes), name) !== undefined;
}
