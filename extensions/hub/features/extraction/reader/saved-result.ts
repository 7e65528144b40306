import { readFile } from 'node:fs/promises';
import type { Document } from '#core/documents/document.ts';
import { HubError } from '#core/errors.ts';
import { parseJson } from '#core/text/json.ts';
import type { PageSource } from './page-source.ts';

/** The pages of an earlier extraction, from its saved JSON. */
export async function openSavedResult(path: string): Promise<PageSource> {
  const invalid = new HubError(
    'damaged',
    'The saved file is no longer the JSON of a document. Extract it again.',
  );
  const text = await readFile(path, 'utf8');
  const document = parseJson(text.replace(/^\uFEFF/, '')) as Partial<Document> | null | undefined;
  const pages = document?.schemaVersion === 1 ? document.pages : undefined;
  if (!Array.isArray(pages)) throw invalid;
  return {
    pageCount: pages.length,
    async readPage(number) {
      const page = pages[number - 1];
      if (!Array.isArray(page?.blocks)) throw invalid;
      return page;
    },
  };
}
