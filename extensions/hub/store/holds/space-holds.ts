import type { ResolvedHold } from '#core/retention/matching.ts';
import { type HoldRecord, parseRecord, recordsFolderName } from '#core/spaces/records.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import { readSpaces } from '../spaces/catalogue.ts';
import { endsWithWholeLine, linesOf, listRecordFiles } from '../spaces/record-files.ts';
import { currentWriter } from '../spaces/writer-id.ts';

/** A hold that was read from a folder's records. It covers only that folder. */
export interface SpaceHold extends ResolvedHold {
  writer: string;
  folders: string[];
}

export interface SpaceHolds {
  holds: SpaceHold[];
  /** Why a hold may be missing from `holds`. */
  problem?: string;
}

/** Reads the holds that are recorded in a folder. Only the writer that placed a hold can release it. */
export function readSpaceHolds(folder: string, ownWriter: string | undefined): SpaceHolds {
  const holds = new Map<string, SpaceHold>();
  const releases = new Map<string, string>();
  let problem: string | undefined;
  try {
    const { files, unready } = listRecordFiles(folder);
    const incomplete = [...unready];
    for (const file of files) {
      const records = file.topic === 'holds' ? linesOf(file).map(parseRecord) : [];
      if (!endsWithWholeLine(file) || records.includes(undefined)) incomplete.push(file.name);
      for (const record of records) {
        const key = `${file.writer} ${record?.id}`;
        if (record?.kind === 'hold') holds.set(key, toHold(record, file.writer, folder));
        if (record?.kind === 'release') releases.set(key, record.releasedUtc);
      }
    }
    // This installation repairs its own files, and has their holds in its ledger.
    const [name] = incomplete.filter((other) => !ownWriter || !other.includes(ownWriter));
    if (name)
      problem = `${name}, in a space's ${recordsFolderName}, is incomplete or from a newer SmrtHub, so all of that space counts as held. Let the sync finish or update SmrtHub, or delete that file if its machine is gone.`;
  } catch (error) {
    problem = `A space's ${recordsFolderName} cannot be read, so all of that space counts as held. ${toHubError(error).message}`;
  }
  return { holds: [...holds].map(([key, hold]) => ({ ...hold, releasedUtc: releases.get(key) })), problem };
}

function toHold({ kind: _, name, ...scope }: HoldRecord, writer: string, folder: string): SpaceHold {
  return { ...scope, name: name ?? 'Unnamed hold', writer, folders: [folder] };
}

/** Why retention is waiting in one of the spaces, if it is. */
export function recordsProblem(paths: Paths): string | undefined {
  const writer = currentWriter(paths);
  return readSpaces(paths)
    .map(({ root }) => readSpaceHolds(root, writer).problem)
    .find(Boolean);
}
