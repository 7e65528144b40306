import { z } from 'zod';
import { clipboardManagers } from '../../clipboard-managers.ts';
import type { ExportLine, Hit } from '../../entries.ts';
import type { Failure } from '../../errors.ts';
import { maxQueryLength, sortOrders } from '../../search/query.ts';
import { maxSnippetNameLength } from '../../snippets.ts';
import { passphrase } from './encryption.ts';
import { flag, id, method, path, terms } from './method.ts';
import type { Saved } from './saving.ts';

export interface ImportReport {
  imported: number;
  duplicates: number;
  /** Items of another clipboard manager that the privacy rules keep out. */
  withheld: number;
  failed: number;
  /** The first hundred failures. */
  errors: (Failure & { line: number })[];
}

export interface ReindexReport {
  /** Entries made for files that had none. */
  added: number;
  /** Files found in another place. */
  moved: number;
  edited: number;
  /** Files that are gone. Their entries keep the text. */
  deleted: number;
  /** Files that were unreadable, on a disconnected disk, or changed under a legal hold. */
  skipped: number;
}

export interface PasteQueue {
  entries: { id: string; title: string }[];
}

export interface RestoreReport {
  path: string;
  restored: number;
  /** Entries that the archive already had. */
  present: number;
  /** The missing settings files that were restored. */
  settings: string[];
}

const plain = z.boolean().default(false);
const ids = z.array(id).min(1).max(1000);
const tags = z.array(z.string().max(10_000)).max(1000).default([]);
const snippetName = z.string().trim().min(1).max(maxSnippetNameLength);

export const archiveMethods = {
  'entry.search': method(
    'Searches saves and history. `best` forgives slips and ranks the hits. `terms` are the folded words to mark.',
    {
      query: z.string().max(maxQueryLength),
      limit: z.int().min(1).max(100_000).default(20),
      olderThan: id.optional(),
      sort: z.enum(sortOrders).default('newest'),
      skip: z.int().min(0).max(100_000).default(0),
    },
  ).returns<{ hits: Hit[]; terms: string[] }>(),
  'entry.show': method('An entry with its whole text.', { id }).returns<Hit & { text: string }>(),
  'entry.preview': method("A stretch of an entry's text around its match.", { id, terms }).returns<{
    text: string;
    whole: boolean;
  }>(),
  'entry.copy': method('Puts an entry on the clipboard.', { id, plain }).returns<{ id: string }>(),
  'entry.paste': method('Copies an entry, and pastes it into the program that was last in use.', {
    id,
    plain,
  }).returns<{ id: string }>(),
  'entry.edit': method(
    'Keeps an edited text as a new entry beside the original, unless the privacy rules keep it out, and can copy or paste it.',
    { id, text: z.string(), next: z.enum(['keep', 'copy', 'paste']).default('keep') },
  ).returns<{ entry: Hit | null }>(),
  'entry.join': method('Copies the texts of several entries as one, in the order given, and can paste it.', {
    ids,
    separator: z.string().max(100).default('\n'),
    paste: z.boolean().default(false),
  }).returns<{ ids: string[] }>(),
  'entry.tag': method('Removes tags from an entry, and adds others.', {
    id,
    add: tags,
    remove: tags,
  }).returns<Hit>(),
  'entry.save': method('Saves an entry to the active space.', { id }).returns<Saved>(),
  'entry.open': method("Opens an entry's file, its folder or its source.", {
    id,
    what: z.enum(['file', 'folder', 'source']),
  }).returns<null>(),
  'entry.pin': method('Keeps a history entry from expiring.', { id, pinned: z.boolean() }).returns<Hit>(),
  'entry.twins': method('The other saves of the same content, which forgetting an entry leaves.', {
    id,
  }).returns<Hit[]>(),
  'entry.forget': method(
    'Erases an entry from all app data, and with `twins` the other saves of the same content. Files in a space stay.',
    { id, confirm: z.literal(true), twins: z.boolean().default(false) },
  ).returns<{ id: string; forgotten: true; keptFiles: string[]; keptTwins: Hit[] }>(),

  'snippet.set': method(
    'Makes a snippet from a text or from an entry. `replace` allows a name that is taken, and `replaces` is a snippet to change.',
    {
      name: snippetName,
      text: z.string().optional(),
      from: id.optional(),
      replace: z.boolean().default(false),
      replaces: id.optional(),
    },
  ).returns<Hit>(),
  'snippet.find': method('The snippet with this name, case and accents aside.', {
    name: snippetName,
  }).returns<Hit>(),

  'queue.set': method('Queues entries to be pasted one after another. An empty list ends the queue.', {
    ids: z.array(id).max(1000),
  }).returns<PasteQueue>(),
  'queue.list': method('The entries that are still queued.', {}).returns<PasteQueue>(),
  'queue.next': method('Copies the next queued entry, and pastes it unless told not to.', {
    paste: flag.default(true),
  }).returns<PasteQueue & { id: string }>(),

  'archive.export': method('A page of entries, oldest first. Pass `next` as `after` until it is null.', {
    after: z.int().default(0),
  }).returns<{ lines: ExportLine[]; next: number | null }>(),
  'archive.import': method(
    'Adds the entries of a JSON Lines file, or the history of CopyQ, Maccy or Ditto.',
    { path },
  ).returns<ImportReport>(),
  'archive.importHistory': method(
    "Imports a clipboard manager's history from its usual place, or asks for a file. Unless `quiet`, it tells the user how that went.",
    { from: z.enum(clipboardManagers).optional(), quiet: flag.default(false) },
  ).returns<ImportReport>(),
  'archive.verify': method('Checks the hash chain and each save against its record.', {}).returns<{
    records: number;
    differences: string[];
  }>(),
  'archive.backup': method('Writes the archive, history and settings to one new file in a folder.', {
    folder: path.optional(),
  }).returns<{ path: string; entries: number; bytes: number }>(),
  'archive.restore': method(
    'Adds what a backup has and the archive lacks. By default, from the latest backup. One with another key needs its passphrase or recovery key.',
    {
      path: path.optional(),
      passphrase: passphrase.optional(),
    },
  ).returns<RestoreReport>(),
  'archive.reindex': method(
    'Indexes new files in the spaces, and accepts that saved ones were moved, edited or deleted.',
    {},
  ).returns<ReindexReport>(),
};
