const escapes =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with one
  /(?:%[\da-f]{2})+|&(?:#x?[\da-f]{1,6}|quot|apos|amp|lt|gt);|\\u[\da-f]{4}|\\x[\da-f]{2}|(?<!\\)\\+["'/]|\\[nrt]|\x1b\[[\d;]{0,20}m|[\u00a0\u202f\uff01-\uff5e]/gi;
const entities: Record<string, string> = { quot: '"', apos: "'", amp: '&', lt: '<', gt: '>' };

/**
 * Decodes one layer of URL, HTML, string and terminal escapes. Control characters become spaces, so a line
 * stays one line.
 */
export function unescaped(text: string): string {
  return text.replace(escapes, (found) => meaningOf(found).replace(/[\p{Cc}\p{Cs}]/gu, ' '));
}

function meaningOf(found: string): string {
  const character = (digits: string, base: number): string =>
    String.fromCharCode(Number.parseInt(digits, base));
  if (found.startsWith('%')) {
    try {
      return decodeURIComponent(found);
    } catch {
      return found.replace(/%([2-7].)/g, (_, digits) => character(digits, 16));
    }
  }
  if (/^(?:&#x|\\[ux])/i.test(found)) return character(found.replace(/^\W+./, ''), 16);
  if (found.startsWith('&#')) return character(found.slice(2), 10);
  if (found.startsWith('&')) return entities[found.slice(1, -1).toLowerCase()] ?? found;
  if (found.startsWith('\\')) return /\w/.test(found) ? ' ' : found.slice(-1);
  return found.length > 1 ? '' : found.normalize('NFKC');
}
