import { isWithinFolder } from '#core/retention/matching.ts';
import { type HoldRecord, parseRecord, recordLine } from '#core/spaces/records.ts';
import { diskFilesOf, isInside } from '../../../store/archive/disk-files.ts';
import { type LedgerHold, ledgerHolds } from '../../../store/archive/hold-ledger.ts';
import {
  endsWithWholeLine,
  linesOf,
  listRecordFiles,
  type RecordFile,
} from '../../../store/spaces/record-files.ts';
import { currentWriter, ensureWriter, ownWriters } from '../../../store/spaces/writer-id.ts';
import type { FollowContext } from '../context.ts';
import type { FollowedSpace } from '../presence.ts';
import { appendLines, replaceLines } from './own-files.ts';

/** Makes this installation's holds file in a space say what its ledger says. */
export async function publishHolds(context: FollowContext, space: FollowedSpace): Promise<void> {
  const { paths, archive } = context;
  const own = ownWriters(paths);
  const holds = ledgerHolds(archive.database).filter(({ writer }) => !writer || own.includes(writer));
  const ownFiles = listRecordFiles(space.root).files.filter(({ writer }) => own.includes(writer));
  const holdsFiles = ownFiles.filter(({ writer, name }) => name === `${writer}.holds.ndjson`);
  const idsIn = (file: RecordFile): (string | undefined)[] =>
    linesOf(file).map((line) => parseRecord(line)?.id);
  const recorded = holdsFiles.flatMap(idsIn);
  const unrecorded = holds.filter(
    (hold) => !hold.releasedUtc && !recorded.includes(hold.id) && reaches(context, hold, space),
  );

  async function write(name: string, file: RecordFile | undefined, added: LedgerHold[]): Promise<void> {
    const [present, ids] = file ? [linesOf(file), idsIn(file)] : [[], []];
    const wanted = [
      present.find((line) => parseRecord(line)?.kind === 'space') ??
        recordLine({ kind: 'space', id: space.id }),
      ...[...holds.filter(({ id }) => ids.includes(id)), ...added].flatMap((hold) => linesFor(hold, space)),
    ];
    const missing = wanted.filter((line) => !present.includes(line));
    if (file && (!endsWithWholeLine(file) || present.some((line) => !wanted.includes(line))))
      await replaceLines(space.root, name, wanted);
    else if (missing.length > 0) await appendLines(space.root, name, missing, true);
  }

  const current = holdsFiles.find(({ writer }) => writer === currentWriter(paths));
  // Only the file that placed a hold can release it. The file of an earlier id may still have a writer, if this
  // installation is a copy, so nothing else is ever written to it.
  for (const file of holdsFiles.filter((other) => other !== current && endsWithWholeLine(other))) {
    const records = linesOf(file).map(parseRecord);
    const has = (kind: string, id: string): boolean =>
      records.some((record) => record?.kind === kind && record.id === id);
    const releases = holds
      .filter(
        ({ id, writer, releasedUtc }) => releasedUtc && !writer && has('hold', id) && !has('release', id),
      )
      .flatMap((hold) => linesFor(hold, space).slice(1));
    if (releases.length > 0) await appendLines(space.root, file.name, releases, true);
  }
  if (current || unrecorded.length > 0 || ownFiles.some(({ writer }) => writer === currentWriter(paths)))
    await write(`${ensureWriter(paths)}.holds.ndjson`, current, unrecorded);
}

/** Whether the hold could cover anything in the space. */
function reaches({ archive }: FollowContext, hold: LedgerHold, { root }: FollowedSpace): boolean {
  const isInScope = hold.folders ? hold.folders.some((folder) => isWithinFolder(root, folder)) : !hold.space;
  const files = hold.entries?.flatMap((id) => diskFilesOf(archive.database, id));
  return isInScope && (files?.some(({ path }) => isInside(path, root)) ?? true);
}

/** A reason never leaves the machine. Without sharing, nor do the name and the source, which makes the hold wider. */
function linesFor(hold: LedgerHold, { sharing }: FollowedSpace): string[] {
  const { id, name, source, type, entries, digests, from, until, placedUtc, releasedUtc } = hold;
  const record: HoldRecord = {
    kind: 'hold',
    id,
    ...(sharing && { name, source }),
    type,
    entries,
    digests,
    from,
    until,
    placedUtc,
  };
  return [recordLine(record), ...(releasedUtc ? [recordLine({ kind: 'release', id, releasedUtc })] : [])];
}
