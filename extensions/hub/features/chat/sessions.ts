import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { type ChatKind, type ChatSession, chatKinds } from '#core/chat/chat.ts';
import { HubError } from '#core/errors.ts';
import { readJsonFile, writeJsonFile } from '../../base/fs/json-file.ts';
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

export function openSessions(paths: Paths, changed: () => void): Sessions {
  const path = paths.config('smrt-chat', 'smrt-chat-state.json');

  function list(kind?: ChatKind): ChatSession[] {
    const { data } = storedSchema.safeParse(readJsonFile(path)?.sessions ?? []);
    if (data) return data.filter((session) => session.kind === (kind ?? session.kind));
    throw new HubError(
      'damaged',
      `${basename(path)} does not hold a list of sessions. Correct it, or delete it.`,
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
    writeJsonFile(path, { sessions });
    // The `.bak` file would still hold the removed title.
    if (erasing) rmSync(`${path}.bak`, { force: true });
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
