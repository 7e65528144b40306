import { parseJson } from '../text/json.ts';
import type { Sample } from './sample.ts';

/** A longer text is judged by its start alone, to limit time and memory. */
const maxParsedLength = 256 * 1024;

const token =
  /\s*(?:("(?:[^"\\\n]|\\["\\/bfnrtu])*")|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)|([{}[\]:,]))/gy;

// Matches token sequences that JSON forbids. In `outline`, "s" is a string and "v" is any other scalar.
const outOfOrder = /[sv}\]][sv{[]|[^s]:|[:,][,:}\]]|[{[],|\{[v{[\]]|\[\}|\{s[^:]|[:[]s:/;

/** Whether the text is a JSON object or array, or a run of lines from inside one. */
export function isJson(text: string, { nonBlank, whole }: Sample): boolean {
  const opening = nonBlank.join('\n');
  if (/^[{[]/.test(opening) && /[,:]/.test(opening) && text.length <= maxParsedLength && parses(text))
    return true;
  let [outline, end] = ['', 0];
  for (const [match, string, value, mark] of opening.matchAll(token)) {
    outline += string ? 's' : value ? 'v' : mark;
    end += match.length;
  }
  // The sample of one very long line may end within a token.
  const complete = end === opening.length || (!whole && /^\s*(?:"[^\n]*|[\w.+-]*)$/.test(opening.slice(end)));
  if (!complete) return false;
  if (nonBlank.length > 1 && nonBlank.every((line) => line.startsWith('{"') && parses(line))) return true;
  const substantial = outline.includes('s:') ? /[,{}]/.test(outline) : !whole && outline.startsWith('[');
  return substantial && !outOfOrder.test(outline);
}

function parses(text: string): boolean {
  return parseJson(text.trim()) !== undefined;
}
