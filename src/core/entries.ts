import { z } from 'zod';
import { type PictureType, pictureTypes } from './clips/picture.ts';
import type { Source } from './clips/source.ts';
import { maxSnippetNameLength } from './snippets.ts';
import { maxTagLength, maxTags } from './tags.ts';

export const entryKinds = ['saved', 'history'] as const;
export const entryTypes = ['text', 'table', 'picture', 'files'] as const;

export type EntryKind = (typeof entryKinds)[number];
export type EntryType = (typeof entryTypes)[number];

export const sourceSchema = z.object({
  type: z.enum(['web', 'file', 'app', 'unknown']),
  name: z.string(),
  path: z.string(),
  app: z.string(),
}) satisfies z.ZodType<Source>;

export const savedFileSchema = z.object({
  path: z.string(),
  /** `bytes` and `sha256` are absent for a folder. */
  bytes: z.number().optional(),
  sha256: z.string().optional(),
  /**
   * A folder's files, as names and SHA-256 hashes. A very large folder has one entry: "." and a hash of the
   * list.
   */
  contents: z.array(z.tuple([z.string(), z.string()])).optional(),
  /** SmrtHub did not write these bytes: it found the file in a space, or the user has edited it. */
  foreign: z.literal(true).optional(),
  /** Its save was made by another installation, and is known here from the space's records. */
  received: z.literal(true).optional(),
  /** Set once an edit has been accepted: the hash that the file had when it was saved. A folder's is empty. */
  savedSha256: z.string().optional(),
  /** A picture that was copied as a file, and not as pixels. */
  copied: z.literal(true).optional(),
  /** The later occasions on which the same content was saved, and this file was found to hold it already. */
  again: z.array(z.object({ at: z.number(), source: sourceSchema })).optional(),
});

export type SavedFile = z.infer<typeof savedFileSchema>;
export type FolderContents = NonNullable<SavedFile['contents']>;

/** An entry as it appears in search results. */
export interface Hit {
  id: string;
  kind: EntryKind;
  type: EntryType;
  /** The id of its text's detected type. */
  fileType?: string;
  title: string;
  snippet: string;
  source: Source;
  /** Where its files are now. */
  files: string[];
  /** For a save whose files are not as they were saved, or are in a space that is offline. */
  fileState?: 'edited' | 'deleted' | 'offline';
  /** ISO 8601, in UTC. */
  at: string;
  pinned: boolean;
  tags: string[];
  /** Only a snippet has a name. */
  name?: string;
  /** In a best-first search, the folded words of the query that this entry holds in another form. */
  corrections?: { typed: string; found: string }[];
}

export const exportFormatVersion = 1;

/** A line of `smrthub export`. Import needs only `text`. */
export const exportLineSchema = z.object({
  formatVersion: z.int().positive().optional(),
  id: z.unknown().optional(),
  kind: z.enum(entryKinds).nullish(),
  type: z.enum(entryTypes).nullish(),
  fileType: z.string().max(100).nullish(),
  title: z.string().nullish(),
  text: z.string(),
  html: z.string().nullish(),
  recognisedText: z.string().nullish(),
  picture: z.object({ mediaType: z.enum(pictureTypes as [PictureType]), base64: z.base64() }).nullish(),
  source: z.union([sourceSchema, z.string()]).nullish(),
  url: z.string().nullish(),
  files: z.array(z.union([savedFileSchema, z.string()])).nullish(),
  space: z.string().nullish(),
  at: z.union([z.string(), z.number()]).nullish(),
  pinned: z.boolean().nullish(),
  tags: z.array(z.string().max(maxTagLength)).max(maxTags).nullish(),
  name: z.string().max(maxSnippetNameLength).nullish(),
  uses: z.int().nonnegative().nullish(),
});

export type ExportLine = z.infer<typeof exportLineSchema>;
