import type { Byline } from '../clips/clip.ts';
import type { Source } from '../clips/source.ts';
import { sourceLabel, sourceUrl, zonedTime } from './provenance.ts';

/** Builds a note's YAML front matter, as Obsidian and static site tools read it. */
export function frontMatter(
  title: string,
  sources: Source[],
  savedAt: number,
  { author, published }: Byline = {},
): string {
  const places = [...new Set(sources.map((source) => sourceUrl(source) ?? sourceLabel(source)))].filter(
    Boolean,
  );
  const origin =
    sources.length > 1
      ? ['sources:', ...places.map((place) => `  - ${quoted(place)}`)]
      : places.map((place) => `source: ${quoted(place)}`);
  const lines = [
    `title: ${quoted(title)}`,
    ...(places.length > 0 ? origin : []),
    ...(author ? [`author: ${isPlainName(author) ? author : quoted(author)}`] : []),
    ...(published ? [`published: ${published}`] : []),
    `saved: ${zonedTime(savedAt)}`,
  ];
  return `---\n${lines.join('\n')}\n---\n\n`;
}

/** Two or more words of letters are a string to YAML as they are. One word could be `No` or `null`. */
function isPlainName(name: string): boolean {
  return /^\p{L}[\p{L}.'-]*(?: \p{L}[\p{L}.'-]*)+$/u.test(name);
}

/** A JSON string is valid YAML, except for characters that YAML forbids or treats as line breaks. */
function quoted(value: string): string {
  return JSON.stringify(value).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
