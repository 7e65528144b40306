import { basename } from 'node:path';
import { bestPassages, type WeightedWord } from '#core/chat/library-passages.ts';
import { keywordsOf, wholeWordCount } from '#core/chat/ranking.ts';
import { holdsSecret, secretKind } from '#core/clips/secrets.ts';
import type { LibraryPassage } from '#core/protocol/methods/chat.ts';
import { isWithinFolder } from '#core/retention/matching.ts';
import { fold } from '#core/search/fold.ts';
import { parseQuery } from '#core/search/query.ts';
import { wordsOf } from '#core/search/words.ts';
import { formsOf } from '../../store/archive/corrections.ts';
import type { Database } from '../../store/archive/database.ts';
import { contentOf } from '../../store/archive/entries.ts';
import { newestMatches } from '../../store/archive/matches.ts';
import { lastSeq } from '../../store/archive/place-by-date.ts';
import { type ContentRow, type EntryRow, presentFilesOf } from '../../store/archive/rows.ts';

export interface LibraryScope {
  /** What the user knows it as. */
  name: string;
  folder: string;
  history: boolean;
}

// A word that more entries hold says little, so only its newest ones are read.
const maxEntriesPerWord = 1000;
const maxWords = 24;
const titleFactor = 2;
const [maxEntries, maxCharacters] = [80, 2_000_000];
// A large context is no reason to hand a provider much of a library.
const maxTokens = 12_000;

/** Finds the passages of a folder's saves that best match a question. Its words are alternatives, unlike a search's. */
export async function findPassages(
  database: Database,
  scope: LibraryScope,
  question: string,
  budget: number,
  signal: AbortSignal,
): Promise<LibraryPassage[]> {
  const last = lastSeq(database);
  const accepts = (row: EntryRow): boolean =>
    row.kind === 'history'
      ? scope.history
      : presentFilesOf(row).some(({ path }) => isWithinFolder(path, scope.folder));
  const filters = parseQuery(scope.history ? '' : 'type:saved', Date.now());

  const matches: { forms: string[]; rows: EntryRow[] }[] = [];
  for (const word of keywordsOf(question).slice(0, maxWords)) {
    const forms = formsOf(database, word);
    // The index has no whole words of a script without spaces.
    const standIns = wordsOf(word).length > 0 ? new Map([[word, forms]]) : undefined;
    const query = { ...filters, terms: [word], standIns };
    matches.push({
      forms,
      rows: await newestMatches(database, query, maxEntriesPerWord, { below: last + 1, signal, accepts }),
    });
  }

  const words = matches.map(
    ({ forms, rows }): WeightedWord => ({
      forms,
      weight: Math.log(1 + maxEntriesPerWord / (rows.length + 1)),
    }),
  );
  const scored = new Map<number, { row: EntryRow; score: number }>();
  for (const [index, { forms, rows }] of matches.entries())
    for (const row of rows) {
      const weight =
        (words[index]?.weight ?? 0) * (wholeWordCount(fold(row.title), forms) > 0 ? titleFactor : 1);
      scored.set(row.seq, { row, score: (scored.get(row.seq)?.score ?? 0) + weight });
    }

  const entries: LibraryPassage[] = [];
  let characters = 0;
  for (const { row } of [...scored.values()].sort((a, b) => b.score - a.score).slice(0, maxEntries)) {
    const content = contentOf(database, row);
    // A key can be saved on purpose, and is still not for a provider.
    if (isSecret(row, content)) continue;
    const text = [content.text, content.recognisedText].filter(Boolean).join('\n\n');
    const file = presentFilesOf(row)[0]?.path;
    entries.push({
      id: row.id,
      title: file ? basename(file) : row.title,
      file,
      text: text.slice(0, maxCharacters),
    });
    characters += text.length;
    if (characters > maxCharacters) break;
  }
  return bestPassages(entries, words, Math.min(budget, maxTokens));
}

/** An edited file has two texts, the saved one and the present one. In a picture, a secret counts wherever it stands. */
function isSecret({ type }: EntryRow, { text, recognisedText }: Omit<ContentRow, 'folded'>): boolean {
  if (type === 'picture') return holdsSecret(recognisedText ?? '');
  return [text, recognisedText ?? ''].some(secretKind);
}
