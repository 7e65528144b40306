import { fold } from '../search/fold.ts';
import { termScore, wholeWordCount } from './ranking.ts';
import { splitText } from './split.ts';
import { estimateTokens } from './tokens.ts';

/** A word of a question, with the other spellings that count as it. */
export interface WeightedWord {
  forms: string[];
  /** Higher for a word that fewer entries hold. */
  weight: number;
}

interface Entry {
  title: string;
  text: string;
}

interface Passage<Found> {
  entry: Found;
  text: string;
  position: number;
  score: number;
}

const passageLength = 550;
// An allowance for the tags around an entry's passages.
const overheadTokens = 25;
// A question often names its subject, which the rest of the entry mentions and the answer itself does not.
const [topicWeight, topicDiscount] = [1, 0.75];
const minRelativeScore = 0.4;

/** The passages that match best and fit a budget of tokens, as the text of their entries. The best entry is first. */
export function bestPassages<Found extends Entry>(
  entries: Found[],
  words: WeightedWord[],
  budget: number,
): Found[] {
  const passages = entries.flatMap((entry) => scorePassages(entry, words));
  passages.sort((a, b) => b.score - a.score);

  const chosen = new Map<Found, typeof passages>();
  const seen = new Set<string>();
  let left = budget;
  for (const passage of passages) {
    const { entry, text, score } = passage;
    if (score < (passages[0]?.score ?? 0) * minRelativeScore) break;
    const tokens =
      estimateTokens(text) + (chosen.has(entry) ? 3 : estimateTokens(entry.title) + overheadTokens);
    if (tokens > left || seen.has(text)) continue;
    left -= tokens;
    seen.add(text);
    chosen.set(entry, [...(chosen.get(entry) ?? []), passage]);
  }
  return [...chosen].map(([entry, own]) => ({
    ...entry,
    text: own
      .sort((a, b) => a.position - b.position)
      .map(({ text, position }, at) =>
        at > 0 && own[at - 1]?.position !== position - 1 ? `\n[…]\n${text}` : text,
      )
      .join('')
      .trim(),
  }));
}

function scorePassages<Found extends Entry>(entry: Found, words: WeightedWord[]): Passage<Found>[] {
  const title = fold(entry.title);
  let heading = '';
  const passages = splitText(entry.text, passageLength).map((text, position) => {
    // A passage is also about the Markdown heading that it stands under.
    const folded = fold(`${text.startsWith('#') ? '' : heading} ${text}`);
    heading = text.match(/^#{1,6} .*/gm)?.at(-1) ?? heading;
    return { entry, text, position, counts: words.map(({ forms }) => wholeWordCount(folded, forms)) };
  });
  // How far the whole entry is about each word, from 0 to 1.
  const topics = words.map(({ forms }, word) => {
    const count = passages.reduce((sum, { counts }) => sum + (counts[word] ?? 0), 0);
    return wholeWordCount(title, forms) > 0 ? 1 : count / (count + passages.length / 2 + 2);
  });
  return passages.flatMap(({ counts, ...passage }) => {
    const length = Math.max(0.7, passage.text.length / passageLength);
    // The more an entry is about a word, the less it matters which of its passages repeats it.
    const score = words.reduce((sum, { weight }, word) => {
      const topic = topics[word] ?? 0;
      return (
        sum +
        weight * (topicWeight * topic + (1 - topic * topicDiscount) * termScore(counts[word] ?? 0, length))
      );
    }, 0);
    return score > 0 ? { ...passage, score } : [];
  });
}
