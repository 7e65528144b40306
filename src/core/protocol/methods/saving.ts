import { z } from 'zod';
import { type SaveOptions, saveFormats } from '../../saving/options.ts';
import { maxQueryLength } from '../../search/query.ts';
import type { Collection } from '../state.ts';
import { method, path } from './method.ts';

export interface Saved {
  id: string;
  files: string[];
  /** Set when nothing was written because the same clip was already saved. */
  duplicate?: true;
  /** The share of a fetched page's text that its article leaves out, if that is much. */
  leftOut?: number;
}

export interface SaveSuggestion extends SaveOptions {
  title: string;
  folder: string;
  isText: boolean;
  copiedAt: number;
}

const url = z.string().max(32_768);
const format = z.enum(saveFormats);
const destinationParams = {
  title: z.string().max(1000).optional(),
  format: format.optional(),
  folder: z.string().max(4096).optional(),
};
const saveParams = { ...destinationParams, type: z.string().max(100).optional(), url: url.optional() };

export const savingMethods = {
  'save.clipboard': method(
    'Saves the current clip. With `copiedAt`, only that copy; with `orCollection`, a collection if there is one.',
    {
      ...saveParams,
      copiedAt: z.number().optional(),
      orCollection: z.boolean().default(false),
    },
  ).returns<Saved>(),
  'save.suggest': method('The name, form and folder that the current clip would get.', {
    type: saveParams.type,
    format: saveParams.format,
    copiedAt: z.number().optional(),
  }).returns<SaveSuggestion>(),
  'save.prompt': method(
    'Asks in the window how to save the current clip, or the collection.',
    {},
  ).returns<null>(),
  'save.pickFolder': method("Asks for a folder with the desktop's picker.", {}).returns<string>(),
  'save.file': method('Saves a file or folder. With `unnamed`, its content decides the name and type.', {
    path,
    unnamed: z.boolean().default(false),
    ...saveParams,
  }).returns<Saved>(),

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
    'Saves the collection as one folder, and stops collecting. With `first`, later copies start the next one.',
    { ...destinationParams, first: z.int().min(1).optional() },
  ).returns<Saved>(),

  'web.smartSearch': method(
    "Saves a copied address's article, or opens the search for copied text.",
    {},
  ).returns<Saved | null>(),
  'web.saveArticle': method('Fetches a page and saves its article, or with `wholePage` all of it.', {
    ...destinationParams,
    url,
    wholePage: z.boolean().default(false),
  }).returns<Saved>(),
  'web.search': method('Opens a web search in the browser.', {
    query: z.string().min(1).max(maxQueryLength),
  }).returns<null>(),
};
