/** Slices without leaving half of a surrogate pair at either end. */
export function sliceWhole(text: string, start: number, end: number): string {
  return text.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
}

/** Yields a text in slices of about the given length, none of which ends within a surrogate pair. */
export function* slicesOf(text: string, length: number): Generator<string> {
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + length + Number(/[\ud800-\udbff]/.test(text.charAt(start + length - 1)));
    yield text.slice(start, end);
  }
}

/** Flattens text to one line, without colour codes or control characters that a terminal would act on. */
export function oneLine(text: string): string {
  return text
    .replace(/\p{Cc}\[[\d;]*m/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

/** The opening words of a text, cut between words where the script has spaces. */
export function firstWords(text: string, maxLength: number): string {
  const start = Math.max(0, text.search(/\S/));
  const opening = sliceWhole(text, start, start + maxLength * 8);
  // A first line with enough letters makes a better title than a line and a half.
  const firstLine = oneLine(opening.split(/[\r\n]/, 1)[0] ?? '');
  const line = /(?:\p{L}.*){8}/u.test(firstLine) ? firstLine : oneLine(opening);
  if (line.length <= maxLength) return line;
  const space = line.lastIndexOf(' ', maxLength);
  return sliceWhole(line, 0, space > maxLength / 2 ? space : maxLength).replace(/[\s,;:–—-]+$/, '');
}
