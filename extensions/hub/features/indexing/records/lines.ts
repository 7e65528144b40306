import { parseRecord, type TagsRecord } from '#core/spaces/records.ts';
import { sha256 } from '../../../base/digest.ts';
import type { Queries } from '../../../store/archive/queries.ts';

/** The archive's note of one line in a space's records of saves. */
export interface RecordLine {
  number: number;
  root: string;
  file: string;
  digest: string;
  kind: 'save' | 'forget' | 'tags' | 'invalid';
  id: string;
  /** The line itself, kept for tags, for a save that is waiting for its file, and for a forgetting that left files. */
  body: string | null;
  /** Where a waiting save's first file should be, and its hash. */
  path: string | null;
  sha256: string | null;
}

export function digestOfLine(line: string): string {
  return sha256(line).slice(0, 24);
}

/** Oldest first. */
export function linesAbout(database: Queries, root: string, id: string): RecordLine[] {
  return database.all('SELECT * FROM recordLines WHERE id = ? AND +root = ? ORDER BY number', id, root);
}

/** Every machine picks the same record, whatever the order in which they arrived. */
export function latestTags(lines: RecordLine[]): TagsRecord | undefined {
  return lines
    .filter(({ kind }) => kind === 'tags')
    .sort((a, b) => (a.digest < b.digest ? -1 : 1))
    .map(({ body }) => parseRecord(body ?? ''))
    .filter((record) => record?.kind === 'tags')
    .sort((a, b) => b.at - a.at)[0];
}
