import { sliceWhole } from '#core/text/excerpt.ts';

export interface Range {
  offset: number;
  maxCharacters: number;
}

export interface TextPage {
  text: string;
  totalCharacters: number;
  /** Absent on the last page. */
  nextOffset?: number;
}

/** Returns one page of a long text, because an assistant's context is limited. */
export function textPage(chunks: Iterable<string>, { offset, maxCharacters }: Range): TextPage {
  const end = offset + maxCharacters;
  let [text, total] = ['', 0];
  for (const chunk of chunks) {
    if (total < end) text += chunk.slice(Math.max(0, offset - total), end - total);
    total += chunk.length;
  }
  // A surrogate pair cut by the limit goes to the next page.
  const nextOffset = /[\ud800-\udbff]$/.test(text) ? end - 1 : end;
  return {
    text: sliceWhole(text, 0, text.length),
    totalCharacters: total,
    nextOffset: end < total ? nextOffset : undefined,
  };
}
