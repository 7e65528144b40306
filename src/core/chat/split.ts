/** Split points in order of preference: paragraph, line, sentence, word. */
const boundaries = [/\n\n/g, /\n/g, /[.!?]\s|[。！？]/g, /\s/g];

/** Splits text into parts of at most `length` characters. Joining the parts gives back the text. */
export function splitText(text: string, length: number): string[] {
  const parts: string[] = [];
  for (let start = 0; start < text.length; ) {
    const rest = text.slice(start, start + length);
    const size = start + length >= text.length ? rest.length : bestCut(rest);
    parts.push(rest.slice(0, size));
    start += size;
  }
  return parts;
}

function bestCut(text: string): number {
  for (const boundary of boundaries) {
    const last = [...text.matchAll(boundary)].at(-1);
    if (last && last.index > text.length / 3) return last.index + last[0].length;
  }
  return /[\ud800-\udbff]$/.test(text) ? text.length - 1 : text.length;
}
