import { type ExportLine, exportFormatVersion } from '#core/entries.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { contentOf } from '../../store/archive/entries.ts';
import { type EntryRow, filesOf, hitOf } from '../../store/archive/rows.ts';

const maxPageEntries = 500;
const maxPageCharacters = 1_000_000;

export function exportPage(
  { database, pictures }: Archive,
  after: number,
): { lines: ExportLine[]; next: number | null } {
  const lines: ExportLine[] = [];
  let next: number | null = null;
  let characters = 0;
  for (const row of database.all<EntryRow>(
    // A found file is not SmrtHub's to export: all there is of it lies in the space.
    "SELECT * FROM entries WHERE seq > ? AND (kind != 'saved' OR salt IS NOT NULL) ORDER BY seq LIMIT ?",
    after,
    maxPageEntries,
  )) {
    const { text, html, recognisedText } = contentOf(database, row);
    const { snippet: _, fileState: _state, ...hit } = hitOf(row, '');
    const picture = row.kind === 'history' ? pictures.read(row) : undefined;
    lines.push({
      formatVersion: exportFormatVersion,
      ...hit,
      files: filesOf(row),
      space: row.space ?? undefined,
      uses: row.uses,
      text,
      html: html ?? undefined,
      recognisedText: recognisedText ?? undefined,
      picture: picture && {
        mediaType: picture.mediaType,
        base64: Buffer.from(picture.bytes).toString('base64'),
      },
    });
    next = row.seq;
    characters += text.length + (html?.length ?? 0) + (picture?.bytes.length ?? 0);
    if (characters > maxPageCharacters) break;
  }
  return { lines, next };
}
