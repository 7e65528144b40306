import { fold } from '#core/search/fold.ts';
import { oneLine } from '#core/text/excerpt.ts';
import { sha256 } from '../../base/digest.ts';
import type { Database } from './database.ts';
import { entriesWithIdentity, type NewEntry } from './entries.ts';
import type { EntryRow } from './rows.ts';

// A snippet is a history entry with a name, and never expires. It is identified by that name and not by its
// text, so that copying or saving the same text leaves it alone.

export function snippetFields(
  typed: string,
): Pick<NewEntry, 'kind' | 'name' | 'title' | 'identity' | 'expiresFrom'> {
  const name = oneLine(typed);
  return {
    kind: 'history',
    name,
    title: name,
    identity: `snippet-${sha256(fold(name))}`,
    expiresFrom: undefined,
  };
}

export function findSnippet(database: Database, name: string): EntryRow | undefined {
  return entriesWithIdentity(database, snippetFields(name).identity)[0];
}
