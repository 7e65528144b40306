import { localDate } from './text/time.ts';

export const maxSnippetNameLength = 200;

// `${date}` and `{{date}}` belong to shell scripts and templates, and stay as they are.
const placeholder = /(?<![${])\{(date|time|clipboard)\}/g;

export function needsClipboard(text: string): boolean {
  return [...text.matchAll(placeholder)].some(([, name]) => name === 'clipboard');
}

/** Fills in a snippet's placeholders. What they are filled with is not searched for more. */
export function expandSnippet(text: string, now: number, clipboard: string): string {
  const values = { date: localDate(now), time: new Date(now).toTimeString().slice(0, 5), clipboard };
  return text.replace(placeholder, (_, name: keyof typeof values) => values[name]);
}
