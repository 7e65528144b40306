import { fold } from './search/fold.ts';
import { oneLine } from './text/excerpt.ts';

export const maxTagLength = 60;
export const maxTags = 50;

/** Tidies tags as people type them, splits them at commas, and drops those that differ from an earlier one only in case or accents. */
export function normaliseTags(tags: string[]): string[] {
  const byKey = new Map<string, string>();
  for (const typed of tags.flatMap((tag) => tag.split(','))) {
    // A filter writes a tag between double quotes, so a tag cannot hold one.
    const tag = oneLine(typed.toWellFormed())
      .replaceAll('"', "'")
      .replace(/^#(?=\S)/, '')
      .trim();
    if (fold(tag) && !byKey.has(fold(tag))) byKey.set(fold(tag), tag);
  }
  return [...byKey.values()];
}
