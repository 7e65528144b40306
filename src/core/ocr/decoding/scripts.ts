/** The writing systems that the Latin model can name, though it cannot read them. */
export const scripts = [
  'Cyrillic',
  'Greek',
  'Arabic',
  'Hebrew',
  'Devanagari',
  'Thai',
  'Hangul',
  'Kana',
  'Han',
] as const;

export type Script = (typeof scripts)[number];

const firstPlaceholder = 0xe000;

/** What the Latin model reads in place of an icon. */
export const iconPlaceholder = '\ufffc';

/** The private-use character that the Latin model reads in place of a word in another script. */
export function placeholderFor(script: Script): string {
  return String.fromCharCode(firstPlaceholder + scripts.indexOf(script));
}

/** The script that most of a text's placeholders stand for. */
export function scriptOf(text: string): Script | undefined {
  const count = (script: Script): number => text.split(placeholderFor(script)).length - 1;
  return scripts.filter(count).sort((a, b) => count(b) - count(a))[0];
}

export function hasPlaceholder(text: string): boolean {
  return /[\ue000-\ue0ff\ufffc]/.test(text);
}
