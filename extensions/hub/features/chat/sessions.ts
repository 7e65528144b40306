import { randomUUID } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { z } from 'zod';
import { type ChatKind, type ChatSession, chatKinds } from '#core/chat/chat.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { parseJson } from '#core/text/json.ts';
import { type ContentFolder, contentFolder } from '../../base/encryption/content-folder.ts';
import type { Keys } from '../../base/encryption/key.ts';
import { readJsonFile, writeJsonFile } from '../../base/fs/json-file.ts';
import { decodeText } from '../../base/fs/text-file.ts';
import type { Paths } from '../../base/paths.ts';

/** The metadata of chats, which is stored on disk. */
export interface Sessions {
  /** Lists the sessions, most recently updated first. */
  list(kind?: ChatKind): ChatSession[];
  get(sessionId: string): ChatSession;
  create(kind: ChatKind): ChatSession;
  update(sessionId: string, change: Partial<Pick<ChatSession, 'title' | 'messageCount'>>): ChatSession;
  remove(sessionIds: string[]): void;
}

const maxSessions = 500;
const fileName = 'smrt-chat-state.json';

const storedSchema = z.array(
  z.object({
    sessionId: z.guid(),
    kind: z.enum(chatKinds),
    title: z.string().nullable(),
    createdAt: z.string(),
    updatedAt: z.string(),
    messageCount: z.int(),
  }),
);

/** A title may quote what was asked, so the file is encrypted with the archive. */
export function sessionFiles(paths: Paths, keys: Keys): ContentFolder {
  const folder = dirname(paths.config('smrt-chat', fileName));
  return contentFolder(folder, keys, { includes: (name) => name.startsWith(fileName) });
}

export function openSessions(paths: Paths, keys: Keys, changed: () => void): Sessions {
  const [path, files] = [paths.config('smrt-chat', fileName), sessionFiles(paths, keys)];

  function read(): unknown {
    if (!keys.read) return readJsonFile(path)?.sessions ?? [];
    try {
      const bytes = files.read(fileName);
      return bytes ? Object(parseJson(decodeText(bytes) ?? '')).sessions : [];
    } catch (error) {
      if (hasCode(error, 'damaged')) return undefined;
      throw error;
    }
  }

  function list(kind?: ChatKind): ChatSession[] {
    const { data } = storedSchema.safeParse(read());
    if (data) return data.filter((session) => session.kind === (kind ?? session.kind));
    throw new HubError(
      'damaged',
      `${basename(files.pathOf(fileName))} does not hold a list of sessions. Correct it, or delete it.`,
    );
  }

  function get(sessionId: string): ChatSession {
    const found = list().find((session) => session.sessionId === sessionId);
    if (found) return found;
    throw new HubError(
      'not_found',
      'There is no such chat session. The action list-chat-sessions gives their ids.',
    );
  }

  const without = (ids: (string | undefined)[]): ChatSession[] =>
    list().filter(({ sessionId }) => !ids.includes(sessionId));

  function write(sessions: ChatSession[], { erasing = false } = {}): void {
    if (!keys.read) writeJsonFile(path, { sessions });
    else
      files.write(fileName, Buffer.from(JSON.stringify({ formatVersion: 1, sessions })), { isDurable: true });
    // The `.bak` file would still hold the removed title.
    if (erasing) files.remove(`${fileName}.bak`);
    changed();
  }

  return {
    list,
    get,
    create(kind) {
      const now = new Date().toISOString();
      const session = {
        sessionId: randomUUID(),
        kind,
        title: null,
        createdAt: now,
        updatedAt: now,
        messageCount: 0,
      };
      const all = list();
      const oldest = all.length < maxSessions ? undefined : all.findLast(({ title }) => title === null);
      if (all.length >= maxSessions && !oldest)
        throw new HubError(
          'too_large',
          `There are ${maxSessions} chat sessions with titles. Delete some first.`,
        );
      write([session, ...without([oldest?.sessionId])]);
      return session;
    },
    update(sessionId, change) {
      const session = { ...get(sessionId), ...change, updatedAt: new Date().toISOString() };
      write([session, ...without([sessionId])], { erasing: 'title' in change });
      return session;
    },
    remove: (ids) => write(without(ids), { erasing: true }),
  };
}
