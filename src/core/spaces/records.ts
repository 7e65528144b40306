import { z } from 'zod';
import { entryTypes, sourceSchema } from '../entries.ts';
import { maxTagLength, maxTags } from '../tags.ts';

// The records that travel inside a space. Anyone who shares the folder can write them, so every field is checked.

export const recordsFolderName = '.smrthub-records';
const recordsVersion = 1;

const id = z.string().regex(/^[\da-f]{16}$/);
const digest = z.string().regex(/^[\da-f]{64}$/);
const time = z.int().min(-8.64e15).max(8.64e15);
const instant = z.iso.datetime({ offset: true });
const shortText = z.string().min(1).max(200);

/** A path below the space's folder, with forward slashes. It cannot lead out of the folder on any system. */
const relativePath = z
  .string()
  .max(4096)
  .refine((path) => !/[\\\0]|^[a-z]:/i.test(path) && path.split('/').every((part) => !/^[. ]*$/.test(part)));

const recordedFile = z.object({
  path: relativePath,
  bytes: z.int().min(0).optional(),
  /** The hash of what was saved. A folder has none. */
  sha256: digest.optional(),
  /** The file's hash when the record was written, if it had been edited by then. */
  editedSha256: digest.optional(),
  copied: z.literal(true).optional(),
});

const saveRecord = z.object({
  kind: z.literal('save'),
  id,
  at: time,
  type: z.enum(entryTypes),
  fileType: shortText.optional(),
  title: z.string(),
  source: sourceSchema,
  again: z.array(z.object({ at: time, source: sourceSchema })).optional(),
  files: z.array(recordedFile).min(1).max(10_000),
});

/** `marks` identify the files that stay in the folder, so that no machine indexes them again. */
const forgetRecord = z.object({
  kind: z.literal('forget'),
  id,
  marks: z.array(z.string().regex(/^\d*,-?\d+,[\da-f]{0,2}$/)),
});

/** Any machine may tag a save. The record with the latest `at` counts. */
const tagsRecord = z.object({
  kind: z.literal('tags'),
  id,
  at: time,
  tags: z.array(z.string().max(maxTagLength)).max(maxTags),
});

const holdRecord = z.object({
  kind: z.literal('hold'),
  id: shortText,
  name: shortText.optional(),
  source: shortText.optional(),
  type: shortText.optional(),
  entries: z.array(shortText).optional(),
  digests: z.array(digest).optional(),
  from: instant.optional(),
  until: instant.optional(),
  placedUtc: instant.optional(),
});

const releaseRecord = z.object({ kind: z.literal('release'), id: shortText, releasedUtc: instant });
const spaceRecord = z.object({ kind: z.literal('space'), id: z.uuid() });

const recordSchema = z.discriminatedUnion('kind', [
  saveRecord,
  forgetRecord,
  tagsRecord,
  holdRecord,
  releaseRecord,
  spaceRecord,
]);

export type SpaceRecord = z.infer<typeof recordSchema>;
export type SaveRecord = z.infer<typeof saveRecord>;
export type TagsRecord = z.infer<typeof tagsRecord>;
export type HoldRecord = z.infer<typeof holdRecord>;

export function recordLine(record: SpaceRecord): string {
  return JSON.stringify({ formatVersion: recordsVersion, ...record });
}

/** Returns undefined for a line that is cut short, is not valid, or is of a newer format. */
export function parseRecord(line: string): SpaceRecord | undefined {
  try {
    const value = JSON.parse(line);
    return value.formatVersion === recordsVersion ? recordSchema.safeParse(value).data : undefined;
  } catch {
    return undefined;
  }
}
