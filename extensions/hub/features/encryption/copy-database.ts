import { closeSync, openSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import type { Key } from '../../base/encryption/key.ts';
import { sqliteCode } from '../../base/failure.ts';
import { type Connection, openSqlite } from '../../base/sqlite.ts';
import { wipeDraft } from '../../store/archive/slack-space.ts';

export interface CopyRequest {
  source: { path: string; key: Key | undefined };
  draft: { path: string; key: Key | undefined };
}

/** Copies a database under another key, and reads the copy through. It throws `damaged` if either is. */
export function copyDatabase({ source, draft }: CopyRequest): void {
  const damaged = new HubError('damaged', 'A database is damaged.');
  try {
    closeSync(openSync(draft.path, 'wx', 0o600));
    reading(source, (connection) => connection.copyTo(draft.path, draft.key));
    wipeDraft(draft.path, draft.key);
    reading(draft, (connection) => {
      if (connection.prepare('PRAGMA quick_check(1)').get()?.quick_check !== 'ok') throw damaged;
    });
  } catch (error) {
    throw sqliteCode(error) === 'corrupt' ? damaged : error;
  }
}

function reading({ path, key }: CopyRequest['source'], task: (connection: Connection) => void): void {
  const connection = openSqlite(path, { key, readOnly: true, busyTimeoutMs: 2000 });
  try {
    task(connection);
  } finally {
    connection.close();
  }
}
