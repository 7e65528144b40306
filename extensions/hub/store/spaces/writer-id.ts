import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { sha256 } from '../../base/digest.ts';
import { readRecord, writeRecord } from '../../base/fs/records.ts';
import type { Paths } from '../../base/paths.ts';

// The ids under which this installation writes records into spaces. A data folder that is copied to another place
// or machine takes a new id there, so that no file ever has two writers.

type Writers = Record<string, string>;

function fileOf(paths: Paths): string {
  return join(dirname(paths.archive), 'writers.json');
}

function readWriters(paths: Paths): Writers {
  const stored = Object.entries(readRecord<{ writers?: Writers }>(fileOf(paths))?.writers ?? {});
  return Object.fromEntries(stored.filter(([, id]) => /^[\da-f]{16}$/.test(id)));
}

function place(paths: Paths): string {
  return sha256(JSON.stringify([hostname(), paths.archive])).slice(0, 16);
}

/** The id that this installation writes under here, if it has written yet. */
export function currentWriter(paths: Paths): string | undefined {
  return readWriters(paths)[place(paths)];
}

export function ensureWriter(paths: Paths): string {
  const writers = readWriters(paths);
  const id = writers[place(paths)] ?? randomBytes(8).toString('hex');
  if (!writers[place(paths)])
    writeRecord(fileOf(paths), { formatVersion: 1, writers: { ...writers, [place(paths)]: id } });
  return id;
}

/** Includes the ids from before the data folder was moved or the machine was renamed. */
export function ownWriters(paths: Paths): string[] {
  return Object.values(readWriters(paths));
}
