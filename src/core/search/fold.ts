// Accents, Hebrew points, Arabic vowel marks and invisible joiners. Indic vowel signs and kana voicing
// marks make different letters, so they stay.
const ignored =
  // biome-ignore lint/suspicious/noMisleadingCharacterClass: each mark is matched on its own
  /[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u065f\u0670\u0640\u00ad\u200b-\u200f\u2060\ufe00-\ufe0f\ufeff]/g;

// Letters that Unicode does not decompose, and punctuation that keyboards do not have.
const spellings: Record<string, string> = {
  ß: 'ss',
  ς: 'σ',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  '‘': "'",
  '’': "'",
  '‚': "'",
  '“': '"',
  '”': '"',
  '„': '"',
  '‐': '-',
  '–': '-',
  '—': '-',
  '−': '-',
};
const respelled = new RegExp(`[${Object.keys(spellings).join('')}]`, 'g');

/** Normalises text for search: lower case, no accents, and only plain spaces. */
export function fold(text: string): string {
  const spaced = text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
  if (!/[^ -~]/.test(spaced)) return spaced.toLowerCase();
  return spaced
    .toWellFormed()
    .normalize('NFKD')
    .toLowerCase()
    .replace(ignored, '')
    .replace(respelled, (letter) => spellings[letter] ?? letter)
    .normalize('NFC');
}
