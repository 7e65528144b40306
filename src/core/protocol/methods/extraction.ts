import { z } from 'zod';
import type { Page } from '../../documents/document.ts';
import type { UncertainWord } from '../../documents/doubt.ts';
import { formatNames } from '../../documents/formats.ts';
import type { NamedLanguage } from '../../documents/languages.ts';
import {
  type Highlights,
  type InstalledLanguage,
  type RunReport,
  requestIdPattern,
  type StoredOutput,
  type TextOutcome,
} from '../extraction.ts';
import { flag, id, method, path, terms } from './method.ts';

const lang = z.string().max(200).optional();
/** The mode flags override the `cloudOcr.mode` setting. */
const ocrOptions = {
  lang,
  'local-only': flag.optional(),
  'local-first': flag.optional(),
  'cloud-first': flag.optional(),
  'cloud-only': flag.optional(),
};
const structured = { ...ocrOptions, requestId: z.string().regex(requestIdPattern).optional() };
const password = z.string().max(1000).optional();
/** `file` is another name for `path`. */
const oneFile = { path: path.optional(), file: path.optional() };
const languageCode = z.string().regex(/^[a-z][\w-]{1,39}$/i);
const page = z.int().min(1).default(1);

export const extractionMethods = {
  'extract.clipboardText': method(
    'Replaces a copied picture or copied files with their text.',
    ocrOptions,
  ).returns<TextOutcome>(),
  'extract.clipboardStructured': method(
    'Saves the structure of a copied picture or copied files, and copies that of one.',
    structured,
  ).returns<RunReport>(),
  'extract.snip': method('Copies a part of the screen that the user selects.', {}).returns<{
    bytes: number;
  }>(),
  'extract.snipText': method(
    'Copies the text in a part of the screen that the user selects.',
    ocrOptions,
  ).returns<TextOutcome>(),
  'extract.fileText': method("Copies a file's text, or writes it to `out`.", {
    ...oneFile,
    out: path.optional(),
    ...ocrOptions,
  }).returns<TextOutcome>(),
  'extract.fileStructured': method("Saves and copies a file's structure.", {
    ...oneFile,
    ...structured,
    password,
  }).returns<RunReport>(),
  'extract.documents': method(
    'Saves the structure of files and folders. Given none, it has the user pick. With `drop`, it saves pictures too, and reports the `refused` files as skipped.',
    {
      path: path.optional(),
      paths: z.array(path).optional(),
      pick: z.enum(['files', 'folder', 'ask']).default('ask'),
      recursive: flag.default(false),
      drop: z.object({ refused: z.array(z.object({ file: z.string(), message: z.string() })) }).optional(),
      ...structured,
      password,
    },
  ).returns<RunReport>(),
  'extract.receive': method('Appends to a temporary copy of a file, for a caller that has no path to give.', {
    key: id,
    name: z.string().min(1).max(1000),
    base64: z.base64(),
  }).returns<{ path: string }>(),
  'extract.copy': method('Copies the result that a job held back because something else had been copied.', {
    id,
  }).returns<null>(),
  'extract.cancel': method('Cancels a job, or dismisses one that has ended. Without `id`, cancels all.', {
    id: id.optional(),
  }).returns<null>(),
  'extract.languages': method(
    'The OCR languages that are installed, and those that can be downloaded.',
    {},
  ).returns<{ installed: InstalledLanguage[]; available: NamedLanguage[] }>(),
  'extract.addLanguage': method(
    'Downloads an OCR language, or copies its model from `path`. Then reads again what needed it.',
    { code: languageCode.optional(), path: path.optional() },
  ).returns<NamedLanguage>(),
  'extract.removeLanguage': method('Deletes an OCR language.', { code: languageCode }).returns<null>(),
  'extract.store': method(
    'Saves a document that the caller has read, given as files of its JSON and its text.',
    {
      document: path,
      text: path,
      origin: path.optional(),
      runId: z.string().regex(requestIdPattern),
      requestId: z.string().regex(/^[\w-]{1,80}$/),
    },
  ).returns<StoredOutput>(),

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
  }).returns<Highlights>(),
  'view.result': method('One page of a saved extraction, without its lines.', { id, page }).returns<{
    pages: number;
    page: Page;
    uncertain: UncertainWord[];
    missingLanguage?: NamedLanguage;
  }>(),
  'view.copyTable': method(
    'Copies one table of a saved extraction as cells. `block` counts from 0 on its page.',
    {
      id,
      page,
      block: z.int().min(0),
    },
  ).returns<null>(),
  'view.copyResult': method('Copies a saved extraction in a format.', {
    id,
    format: z.enum(formatNames),
  }).returns<{ characters: number }>(),
};
