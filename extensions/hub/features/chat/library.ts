import { stat } from 'node:fs/promises';
import { basename, isAbsolute } from 'node:path';
import type { Chunk, Material } from '#core/chat/chat.ts';
import { materialBudget, type PromptInput } from '#core/chat/prompt.ts';
import { keywordsOf } from '#core/chat/ranking.ts';
import { estimateTokens } from '#core/chat/tokens.ts';
import { HubError } from '#core/errors.ts';
import type { LibraryPassage } from '#core/protocol/methods/chat.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Conversation, Conversations, NumberedPassage } from './conversation.ts';
import { findPassages, type LibraryScope } from './library-search.ts';
import type { Sessions } from './sessions.ts';

interface Dependencies {
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  sessions: Sessions;
  conversations: Conversations;
  changed: () => void;
}

const minKeywords = 3;

/** Asking a whole space or folder. */
export function libraryHandlers(
  dependencies: Dependencies,
): Pick<Handlers, 'chat.setLibrary' | 'chat.findPassages'> {
  const { spaces, archive, desktop, sessions, conversations, changed } = dependencies;

  async function scopeOf(wanted: {
    space?: string;
    folder?: string;
    history: boolean;
  }): Promise<LibraryScope> {
    const { space, folder, history } = wanted;
    if (space !== undefined && folder !== undefined)
      throw new HubError('bad_request', 'Give a space or a folder, not both.');
    if (folder === undefined) {
      const { name, root } = space === undefined ? spaces.requireActive() : spaces.find(space);
      return { name, folder: root, history };
    }
    if (!isAbsolute(folder) || !(await stat(folder)).isDirectory())
      throw new HubError('invalid_input', 'That is not a folder. Give one that holds saves.');
    return { name: basename(folder), folder, history };
  }

  return {
    'chat.findPassages': async ({ question, tokens, ...wanted }, { signal }) => {
      const scope = await scopeOf(wanted);
      const passages = await findPassages(archive.database, scope, question, tokens, signal);
      if (passages.length === 0) throw nothingMatches();
      return { name: scope.name, passages };
    },
    async 'chat.setLibrary'({ sessionId, pick, ...wanted }, { signal }) {
      if (sessions.get(sessionId).kind !== 'general')
        throw new HubError('invalid_input', 'A space is asked in SmrtChat, not in Document Chat.');
      const folder = pick ? (await desktop.pick('folder', signal, 'Ask about a folder'))[0] : wanted.folder;
      const isOff = folder === undefined && wanted.space === undefined;
      conversations.open(sessionId).library = isOff ? undefined : await scopeOf({ ...wanted, folder });
      changed();
      return null;
    },
  };
}

/** Finds a question's passages. An entry keeps the number that an earlier answer may have cited it by. */
export async function passagesFor(
  { database }: Archive,
  conversation: Conversation & { library: LibraryScope },
  asking: PromptInput,
  signal: AbortSignal,
): Promise<NumberedPassage[]> {
  const { library, results, found } = conversation;
  const attached = estimateTokens(asking.material?.pieces.map(({ text }) => text).join('') ?? '');
  const room = materialBudget(asking);
  const search = (words: string): Promise<LibraryPassage[]> =>
    findPassages(database, library, words, Math.max(room - attached, room / 2), signal);
  const earlier = asking.turns.findLast(({ answer }) => answer)?.question;
  // A short question, such as "And when is it due?", follows on from the last one.
  const isFollowUp = earlier !== undefined && keywordsOf(asking.question).length < minKeywords;
  const passages = await search(isFollowUp ? `${asking.question} ${earlier}` : asking.question);
  if (passages.length === 0 && !asking.material && earlier === undefined) throw nothingMatches();
  let { lastResult } = conversation;
  return passages
    .filter(({ id }) => !results.some((result) => result.id === id))
    .map((passage) => ({
      ...passage,
      number: [...found.values()].flat().find(({ id }) => id === passage.id)?.number ?? ++lastResult,
    }));
}

export function withPassages(
  material: Material | undefined,
  name: string,
  passages: Chunk[],
): Material | undefined {
  if (passages.length === 0) return material;
  return { title: '', unit: 'result', library: name, pieces: [...(material?.pieces ?? []), ...passages] };
}

function nothingMatches(): HubError {
  return new HubError(
    'not_found',
    'No save there has the words of the question. Ask in the words that it would use.',
  );
}
