import type { Clip } from '#core/clips/clip.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { entriesWithIdentity } from '../../store/archive/entries.ts';
import { storedContent } from '../../store/archive/stored-content.ts';
import { classified } from '../capture/classify.ts';

// A collection outlives a restart as a list of identities. Its content is in history only, so that whatever is
// forgotten, or not kept, is nowhere else either.

export function keepCollection({ database }: Archive, identities: string[] | undefined): void {
  database.setNote('collection', JSON.stringify(identities ?? null));
}

/** Returns nothing if no collection was under way. `missing` counts its copies that the archive does not have. */
export async function keptCollection(
  archive: Archive,
): Promise<{ clips: Clip[]; missing: number } | undefined> {
  const identities: string[] | null = JSON.parse(archive.database.note('collection') ?? 'null');
  if (!identities) return undefined;
  const clips: Clip[] = [];
  for (const identity of identities) {
    const rows = entriesWithIdentity(archive.database, identity);
    const row = rows.find(({ kind }) => kind === 'history') ?? rows[0];
    const content = row && (await storedContent(archive, row).catch(() => undefined));
    if (content) clips.push(classified({ content, source: JSON.parse(row.source), at: row.at }));
  }
  return { clips, missing: identities.length - clips.length };
}
