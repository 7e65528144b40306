import type { Source } from '../clips/source.ts';
import { linkTo, placeOf, zonedTime } from './provenance.ts';

/** The properties of a note, as Obsidian and static site tools read them. */
export function frontMatter(title: string, sources: Source[], savedAt: number): string {
  const places = [...new Set(sources.map((source) => linkTo(source) ?? placeOf(source)))].filter(Boolean);
  const origin =
    sources.length > 1
      ? ['sources:', ...places.map((place) => `  - ${quoted(place)}`)]
      : places.map((place) => `source: ${quoted(place)}`);
  const lines = [
    `title: ${quoted(title)}`,
    ...(places.length > 0 ? origin : []),
    `saved: ${zonedTime(savedAt)}`,
  ];
  return `---\n${lines.join('\n')}\n---\n\n`;
}

/** A JSON string is YAML, but for the characters that YAML forbids or takes for line ends. */
function quoted(value: string): string {
  return JSON.stringify(value).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
