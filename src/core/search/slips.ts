import { fold } from './fold.ts';

const latinLetters = [...'abcdefghijklmnopqrstuvwxyz'];
const blockSize = 128;

/** Every spelling one slip away from a folded word: a letter swapped, missing, doubled, extra or wrong. */
export function slipsOf(word: string): string[] {
  const letters = [...word];
  const alphabet = alphabetOf(word);
  const slips = new Set<string>();
  for (let at = 0; at <= letters.length; at++) {
    const [before, after] = [letters.slice(0, at).join(''), letters.slice(at + 1).join('')];
    const [letter = '', next] = letters.slice(at);
    slips.add(before + after);
    if (next) slips.add(before + next + letter + after.slice(next.length));
    for (const other of alphabet) slips.add(before + other + after).add(before + other + letter + after);
  }
  slips.delete(word);
  return [...slips];
}

/** Unicode keeps each alphabet together, so the letters near a word's last one are its alphabet. */
function alphabetOf(word: string): string[] {
  const last = word.charCodeAt(word.length - 1);
  if (last < 0x250) return latinLetters;
  const start = last - (last % blockSize);
  const block = Array.from({ length: blockSize }, (_, offset) => String.fromCharCode(start + offset));
  return block.filter((letter) => /[\p{L}\p{M}]/u.test(letter) && fold(letter) === letter);
}
