import { z } from 'zod';
import type { ClipView } from '../clips/view.ts';
import type { Page } from '../documents/document.ts';
import { formatNames } from '../documents/formats.ts';
import type { ExportLine, Hit } from '../entries.ts';
import type { Failure } from '../errors.ts';
import { type SaveOptions, saveFormats } from '../saving/options.ts';
import { maxQueryLength } from '../search/query.ts';
import type { SettingOrigin, SettingProblem } from '../settings/layers.ts';
import { type Marks, type RunReport, requestIdPattern, type Stored, type TextOutcome } from './extraction.ts';
import type { Check, Collection, Space } from './state.ts';
import type { Placed } from './window.ts';

export interface Status {
  status: 'ok';
  version: string;
  uptimeSeconds: number;
  pid: number;
  components: Record<string, Omit<Check, 'name'>>;
}

export interface Saved {
  id: string;
  files: string[];
  /** Nothing was written: this is the earlier save of the same clip. */
  duplicate?: true;
}

export interface SaveSuggestion extends SaveOptions {
  title: string;
  folder: string;
  isText: boolean;
  copiedAt: number;
}

export interface SettingRow {
  key: string;
  value: unknown;
  origin: SettingOrigin;
}

export interface ImportReport {
  imported: number;
  duplicates: number;
  failed: number;
  /** The first hundred failures. */
  errors: (Failure & { line: number })[];
}

interface Method<Shape extends z.ZodRawShape, Result> {
  summary: string;
  params: z.ZodObject<Shape, z.core.$strict>;
  /** Never set: it carries the result's type. */
  result?: Result;
}

function method<Shape extends z.ZodRawShape>(
  summary: string,
  shape: Shape,
): { returns<Result>(): Method<Shape, Result> } {
  return { returns: () => ({ summary, params: z.strictObject(shape) }) };
}

const id = z.string().min(1).max(200);
const path = z.string().min(1).max(4096);
const flag = z.union([z.boolean(), z.stringbool()]);
const lang = z.string().max(200).optional();
const structured = { lang, requestId: z.string().regex(requestIdPattern).optional() };
const password = z.string().max(1000).optional();
/** `file` is another name for `path`. */
const oneFile = { path: path.optional(), file: path.optional() };
const terms = z.array(z.string().max(maxQueryLength)).max(500).default([]);
const page = z.int().min(1).default(1);
const plain = z.boolean().default(false);
const size = z.object({ width: z.int().positive(), height: z.int().positive() });
const url = z.string().max(32_768);
const format = z.enum(saveFormats);
const placing = {
  title: z.string().max(1000).optional(),
  format: format.optional(),
  folder: z.string().max(4096).optional(),
};
const saving = { ...placing, type: z.string().max(100).optional(), url: url.optional() };

export const windowCredentialsSchema = z.object({
  nlPort: z.coerce.number().int(),
  nlToken: z.string(),
  nlConnectToken: z.string(),
  nlExtensionId: z.string(),
});

export type WindowCredentials = z.infer<typeof windowCredentialsSchema>;

export const methods = {
  'hub.status': method('Version, uptime and the health of each component.', {}).returns<Status>(),
  'hub.doctor': method('What works on this desktop, and how to fix what does not.', {}).returns<Check[]>(),
  'hub.logs': method("The latest lines of every component's log.", {}).returns<string[]>(),
  'hub.user': method("The name of the user's account.", {}).returns<{ name: string }>(),
  'hub.exit': method('Stops the hub and closes the window.', {}).returns<null>(),

  'action.run': method('Runs a verb of the action table.', {
    verb: id,
    args: z.record(z.string(), z.unknown()).default({}),
  }).returns<unknown>(),

  'hotkeys.suspend': method(
    'Lets go of every hotkey until the call is cancelled, or for a minute.',
    {},
  ).returns<null>(),

  'source.open': method("Opens the current clip's web page or file.", {}).returns<null>(),
  'clipboard.source': method('The current clip and its source.', {
    whole: z.boolean().default(false),
  }).returns<ClipView>(),
  'clipboard.pause': method('Pauses or resumes reading copies; without `paused`, toggles.', {
    paused: flag.optional(),
  }).returns<{ paused: boolean }>(),

  'save.clipboard': method(
    'Saves the current clip. With `copiedAt`, only that copy; with `orCollection`, a collection if there is one.',
    {
      ...saving,
      copiedAt: z.number().optional(),
      orCollection: z.boolean().default(false),
    },
  ).returns<Saved>(),
  'save.suggest': method('The name, form and folder that the current clip would get.', {
    type: saving.type,
    format: saving.format,
  }).returns<SaveSuggestion>(),
  'save.prompt': method('Asks in the window how to save the current clip.', {}).returns<null>(),
  'save.pickFolder': method("Asks for a folder with the desktop's picker.", {}).returns<string>(),
  'save.file': method('Saves a file or folder. With `unnamed`, its content decides the name and type.', {
    path,
    unnamed: z.boolean().default(false),
    ...saving,
  }).returns<Saved>(),

  'extract.clipboardText': method('Replaces a copied picture or copied files with their text.', {
    lang,
  }).returns<TextOutcome>(),
  'extract.clipboardStructured': method(
    'Saves the structure of a copied picture or copied files, and copies that of one.',
    structured,
  ).returns<RunReport>(),
  'extract.snip': method('Copies a part of the screen that the user selects.', {}).returns<{
    bytes: number;
  }>(),
  'extract.snipText': method('Copies the text in a part of the screen that the user selects.', {
    lang,
  }).returns<TextOutcome>(),
  'extract.fileText': method("Copies a file's text, or writes it to `out`.", {
    ...oneFile,
    out: path.optional(),
    lang,
    // All reading is local, so both ask for what happens anyway.
    'local-only': flag.optional(),
    'cloud-first': flag.optional(),
  }).returns<TextOutcome>(),
  'extract.fileStructured': method("Saves and copies a file's structure.", {
    ...oneFile,
    ...structured,
    password,
  }).returns<RunReport>(),
  'extract.documents': method('Saves the structure of files and folders. Given none, it has the user pick.', {
    path: path.optional(),
    paths: z.array(path).optional(),
    pick: z.enum(['files', 'folder', 'ask']).default('ask'),
    recursive: flag.default(false),
    ...structured,
    password,
  }).returns<RunReport>(),
  'extract.receive': method('Appends to a temporary copy of a file, for a caller that has no path to give.', {
    key: id,
    name: z.string().min(1).max(1000),
    base64: z.base64(),
  }).returns<{ path: string }>(),
  'extract.cancel': method('Cancels a job, or dismisses one that has ended. Without `id`, cancels all.', {
    id: id.optional(),
  }).returns<null>(),
  'extract.store': method(
    'Saves a document that the caller has read, given as files of its JSON and its text.',
    {
      document: path,
      text: path,
      origin: path.optional(),
      runId: z.uuid(),
      requestId: z.string().regex(/^[\w-]{1,80}$/),
    },
  ).returns<Stored>(),

  'view.picture': method(
    "A small picture of the current clip, an entry, or a result's original, as a `data:` address.",
    {
      id: id.optional(),
      page,
      side: z.int().min(16).max(1600),
      rotation: z.literal([0, 90, 180, 270]).optional(),
    },
  ).returns<{ address: string }>(),
  'view.matches': method("Where a search's terms stand on an entry's picture.", {
    id,
    terms,
  }).returns<Marks>(),
  'view.result': method('One page of a saved extraction, without its lines.', { id, page }).returns<{
    pages: number;
    page: Page;
  }>(),
  'view.copyResult': method('Copies a saved extraction in a format.', {
    id,
    format: z.enum(formatNames),
  }).returns<{ characters: number }>(),

  'collection.start': method('Collects every copy from now on.', {}).returns<Collection | null>(),
  'collection.add': method(
    'Collects the current clip, and every copy from now on.',
    {},
  ).returns<Collection | null>(),
  'collection.list': method('What has been collected.', {}).returns<Collection | null>(),
  'collection.remove': method('Takes one copy out of the collection.', {
    index: z.int().min(0),
  }).returns<Collection | null>(),
  'collection.discard': method('Stops collecting without saving.', {}).returns<Collection | null>(),
  'collection.save': method(
    'Saves the collection as one folder, and stops collecting.',
    placing,
  ).returns<Saved>(),

  'web.smartSearch': method(
    "Saves a copied address's article, or opens the search for copied text.",
    {},
  ).returns<Saved | null>(),
  'web.saveArticle': method('Fetches a page and saves its article.', { ...placing, url }).returns<Saved>(),
  'web.search': method('Opens a web search in the browser.', {
    query: z.string().min(1).max(maxQueryLength),
  }).returns<null>(),

  'entry.search': method('Searches saves and history, newest first. `terms` are the folded words to mark.', {
    query: z.string().max(maxQueryLength),
    limit: z.int().min(1).max(100_000).default(20),
    olderThan: id.optional(),
  }).returns<{ hits: Hit[]; terms: string[] }>(),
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
  'entry.save': method('Saves an entry to the active space.', { id }).returns<Saved>(),
  'entry.open': method("Opens an entry's file, its folder or its source.", {
    id,
    what: z.enum(['file', 'folder', 'source']),
  }).returns<null>(),
  'entry.pin': method('Keeps a history entry from expiring.', { id, pinned: z.boolean() }).returns<Hit>(),
  'entry.forget': method('Erases an entry from all app data. Files in a space stay.', {
    id,
    confirm: z.literal(true),
  }).returns<{ id: string; forgotten: true; keptFiles: string[] }>(),

  'archive.export': method('A page of entries, oldest first. Pass `next` as `after` until it is null.', {
    after: z.int().default(0),
  }).returns<{ lines: ExportLine[]; next: number | null }>(),
  'archive.import': method('Adds the entries of a JSON Lines file.', { path }).returns<ImportReport>(),
  'archive.verify': method('Checks the hash chain and each save against its record.', {}).returns<{
    records: number;
    differences: string[];
  }>(),

  'space.list': method('The catalogue of spaces.', {}).returns<Space[]>(),
  'space.create': method('Adds a space and makes its folder.', {
    name: z.string().trim().min(1).max(100),
    root: path.optional(),
    use: z.boolean().default(false),
    format: format.default('text'),
  }).returns<Space>(),
  'space.use': method('Makes a space active, by id or name.', { id }).returns<Space>(),
  'space.setFormat': method("Sets a space's format for text.", { id, format }).returns<Space>(),
  'space.remove': method('Takes a space out of the catalogue. Its files stay.', { id }).returns<Space>(),
  'folder.open': method('Opens the active space or the archive in the file manager.', {
    folder: z.enum(['space', 'archive']),
  }).returns<null>(),

  'config.list': method('Every setting, and what is wrong with the files.', {}).returns<{
    settings: SettingRow[];
    problems: SettingProblem[];
  }>(),
  'config.get': method('One setting.', { key: id }).returns<SettingRow>(),
  'config.set': method('Writes a setting to its file. Text is converted; without `value`, resets.', {
    key: id,
    value: z.unknown().optional(),
  }).returns<SettingRow>(),

  'window.show': method('Brings the window forward, opening one if need be.', {}).returns<{
    address?: string;
  }>(),
  'window.toggle': method(
    'Takes the window from expanded to collapsed to hidden, and round again.',
    {},
  ).returns<{
    address?: string;
  }>(),
  'window.settings': method('Opens a page of the settings. `feature` is another name for `page`.', {
    page: id.optional(),
    feature: id.optional(),
  }).returns<null>(),
  'window.place': method("Moves, sizes, limits, hides or shows a process's window, in screen pixels.", {
    pid: z.int(),
    position: z.object({ x: z.int(), y: z.int() }).optional(),
    size: size.optional(),
    limits: z.object({ least: size, most: size }).optional(),
    conceal: z.boolean().optional(),
    reveal: z.int().optional(),
  }).returns<Placed | 'absent' | 'unsupported'>(),
  'window.keepOnTop': method('Keeps the window above others.', { onTop: z.boolean() }).returns<null>(),
  'window.attach': method(
    'Hands a newly started Neutralino window to this hub.',
    windowCredentialsSchema.shape,
  ).returns<null>(),
  'window.hasTray': method('Whether this desktop shows tray icons.', {}).returns<boolean>(),
};

type Methods = typeof methods;

export type MethodName = keyof Methods;
/** As a caller writes them. */
export type Params<Name extends MethodName> = z.input<Methods[Name]['params']>;
/** As a handler gets them, with defaults filled in. */
export type ParsedParams<Name extends MethodName> = z.output<Methods[Name]['params']>;
export type Result<Name extends MethodName> = Required<Methods[Name]>['result'];
