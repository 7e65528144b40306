/**
 * Says where JSON is invalid and, for common mistakes, why. The engine's own message would quote the content.
 */
export function describeJsonError(text: string): string {
  // The engine gives no position for an unexpected token, so this bisects for the longest valid prefix.
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (isValidPrefix(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  const lines = text.slice(0, good).split(/\r\n?|\n/);
  const place = `(line ${lines.length} column ${(lines.at(-1)?.length ?? 0) + 1})`;
  const cause = causeOf(text.slice(0, good).trimEnd().at(-1), text[good]);
  return cause ? `${place}: ${cause}` : place;
}

function isValidPrefix(opening: string): boolean {
  try {
    JSON.parse(opening);
    return true;
  } catch (error) {
    const { message } = error as Error;
    const position = / at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(message)?.[1];
    return message === 'Unexpected end of JSON input' || Number(position) >= opening.length;
  }
}

function causeOf(before: string | undefined, found: string | undefined): string | undefined {
  if (found === undefined) return 'it ends too soon';
  if (before === '\\') return 'write a backslash twice';
  if (found === '/' || found === '#') return 'JSON has no comments';
  if (before === ',' && /[\]}]/.test(found)) return 'take out the comma before the bracket';
  if (/['‘’“”„]/.test(found)) return 'use straight double quotes';
  return /\s/.test(found) && found > '\x7f' ? 'that space is not an ordinary one' : undefined;
}
