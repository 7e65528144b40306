const maxCharacters = 6000;
const maxLines = 120;
const maxLeadingSpace = 256 * 1024;

/** The start of a text, with line endings, byte-order mark and indentation normalised. */
export interface Sample {
  /** The lines without terminal colours, common indentation, or blank lines at either end. */
  lines: string[];
  /** The lines that are not blank, trimmed. */
  nonBlank: string[];
  /** Whether the sample covers the whole text. */
  whole: boolean;
}

export function sampleOf(text: string): Sample {
  const start = Math.max(0, text.slice(0, maxLeadingSpace).search(/\S/));
  const indent = /[ \t\u00a0]*$/.exec(text.slice(Math.max(0, start - 200), start))?.[0] ?? '';
  const all = (indent + text.slice(start, start + maxCharacters))
    .replace(/\p{Cc}\[[\d;]*[mK]|[\ufeff\u200b\0]/gu, '')
    // Web pages indent code with no-break spaces.
    .replaceAll('\u00a0', ' ')
    .split(/\r*\n|\r/);
  const cut = text.length > start + maxCharacters;
  if (cut && all.length > 1) all.pop();
  const lines = all.slice(0, maxLines);
  while (lines.at(-1)?.trim() === '') lines.pop();
  const shared = Math.min(...lines.map((line) => line.search(/\S/)).filter((column) => column >= 0));
  return {
    lines: lines.map((line) => line.slice(shared)),
    nonBlank: lines.map((line) => line.trim()).filter(Boolean),
    whole: !cut && all.length <= maxLines,
  };
}

/** Returns the fraction of lines that match. */
export function shareOf(lines: readonly string[], pattern: RegExp): number {
  return lines.filter((line) => pattern.test(line)).length / Math.max(1, lines.length);
}
