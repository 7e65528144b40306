// Plain-text forms of the styles that change what a text means.

const plain = '0123456789+-−=()';
const [raisedForms, loweredForms] = ['⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾', '₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎'];
export const stroke = '\u0336';
const struckStretch = /((?:\\?\P{M}\p{M}{0,4}?\u0336(?: (?=\\?\P{M}\p{M}{0,4}?\u0336))?)+)/gu;

/** `10` and a raised `3` give `10³`. What has no raised form follows a caret, as in `e^(2x)`. */
export function raised(text: string): string {
  // These read the same on the line.
  return /^\s*(?:st|nd|rd|th|[®™©*†‡°]+|\[.*\])\s*$/.test(text) ? text : shifted(text, raisedForms, '^');
}

export function lowered(text: string): string {
  return shifted(text, loweredForms, '_');
}

function shifted(text: string, forms: string, sign: string): string {
  return text.replace(/\S(?:.*\S)?/s, (core) => {
    const characters = [...core];
    if (characters.every((each) => plain.includes(each)))
      return characters.map((each) => forms[plain.indexOf(each)]).join('');
    return /^\([^()]*\)$/.test(core) ? sign + core : `${sign}(${core})`;
  });
}

/** Strikes a text through with a combining stroke, which plain text can hold. */
export function struck(text: string): string {
  return text.replace(/\S\p{M}*/gu, (character) =>
    character.includes(stroke) ? character : character + stroke,
  );
}

/** Rewrites each struck stretch, given without its strokes. */
export function replaceStruck(text: string, rewrite: (words: string) => string): string {
  if (!text.includes(stroke)) return text;
  return text.replace(struckStretch, (words) => rewrite(words.replaceAll(stroke, '')));
}

/** The parts at odd indices are the struck stretches. */
export function splitStruck(text: string): string[] {
  return text.includes(stroke) ? text.split(struckStretch) : [text];
}
