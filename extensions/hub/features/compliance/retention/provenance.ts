import { HubError } from '#core/errors.ts';
import type { Tombstone } from '#core/retention/records.ts';
import type { Provenance } from '#core/support/provenance.ts';
import { sha256 } from '../../../base/digest.ts';
import { type ChainRecord, matchesDigest } from '../../../store/archive/chain.ts';
import { holdFinder } from '../../../store/archive/held-entries.ts';
import { readArchive } from '../../../store/archive/read-only.ts';
import { type ContentRow, type EntryRow, filesOf } from '../../../store/archive/rows.ts';
import { type Encounter, encounterFiles, recordsIn } from '../../../store/ledger/lines.ts';
import type { JobContext } from '../worker/client.ts';
import { hasAcceptedEdit, inspectSavedFile } from './file-state.ts';

export async function traceProvenance(
  { id }: { id: string },
  { paths, key }: JobContext,
): Promise<Provenance> {
  const database = readArchive(paths, key);
  const row = database.one<EntryRow & ContentRow>(
    "SELECT entries.*, text, html FROM entries JOIN contents USING (seq) WHERE id = ? AND kind = 'saved'",
    id,
  );
  const chain = database.all<ChainRecord & { previousHash: string }>(
    `SELECT own.*, coalesce(previous.hash, '') AS previousHash FROM records own
     LEFT JOIN records previous ON previous.position = own.position - 1 WHERE own.entryId = ? ORDER BY own.position`,
    id,
  );
  const holds = row ? holdFinder(paths, database)(row).holds : [];
  database.close();
  if (!row && chain.length === 0)
    throw new HubError('not_found', 'No save has that id. Find one with "smrthub search type:saved".');

  const [lines, tombstones]: [Encounter[], Tombstone[]] = [[], []];
  for (const file of await encounterFiles(paths))
    for await (const line of recordsIn<Encounter>(file)) if (line.id === id) lines.push(line);
  for await (const tombstone of recordsIn<Tombstone>(paths.evidence.tombstones))
    if (tombstone.id === id) tombstones.push(tombstone);
  const wasWrittenHere = lines.some(({ action, spaceId }) => action === 'save' && spaceId);
  return {
    formatVersion: 1,
    id,
    generatedUtc: new Date().toISOString(),
    save: row
      ? {
          title: row.title,
          type: row.type,
          savedUtc: new Date(row.at).toISOString(),
          space: row.space,
          source: JSON.parse(row.source),
          files: await Promise.all(
            filesOf(row).map(async (file) => {
              const { state } = await inspectSavedFile(file);
              const isEdited = state !== 'missing' && hasAcceptedEdit(file, wasWrittenHere);
              return { ...file, state: isEdited ? 'changed' : state };
            }),
          ),
          matchesRecord: matchesDigest(row, row, (digest) => digest === chain.at(-1)?.digest),
        }
      : null,
    records: chain.map(({ position, action, at, digest, previousHash, hash }) => ({
      ...{ position, action, at, digest, previousHash, hash },
      // The hash is computed with the documented formula, as an auditor would compute it.
      linked: hash === sha256(JSON.stringify([previousHash, position, action, id, at, digest])),
      witnessed: lines.some((line) => line.hash === hash),
    })),
    encounters: lines,
    holds: holds.map(({ id, name }) => ({ id, name })),
    tombstones,
  };
}
