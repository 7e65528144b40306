// The hub's side of saving a page. Parsing, downloading and rendering happen in the page worker, which runs
// one job.
import { readFile } from 'node:fs/promises';
import type { Clip, TextContent } from '#core/clips/clip.ts';
import { csvOf } from '#core/documents/spreadsheet.ts';
import { cellsFromText } from '#core/pages/cells.ts';
import { frontMatter } from '#core/pages/front-matter.ts';
import { readerPage } from '#core/pages/reader-page.ts';
import { legalName } from '#core/saving/names.ts';
import { resourcePath } from '../../../base/installation.ts';
import type { PageFile, PageRequest } from './jobs.ts';
import { runPageJob } from './worker-client.ts';

export interface Composed {
  text: string;
  /** The number of pictures in the page, including those that could not be downloaded. */
  pictureCount: number;
  missingPictures: number;
  hasTable: boolean;
  /** The files of the save's folder, main file first. `folder` is the name shown in the page's footer. */
  files(folder: string): PageFile[];
}

// Longer text is converted in the page worker, because it would block the hub.
const maxTsvLength = 200_000;

export async function composePage(request: PageRequest, signal: AbortSignal): Promise<Composed> {
  const { title, savedAt } = request;
  const stem = legalName(request.stem, 'Page');
  const sources = request.clips.map(({ source }) => source);
  const { byline } = request.clips[0] ?? {};
  const [{ body, attachments, ...facts }, style] = await Promise.all([
    runPageJob('page', { ...request, stem }, signal, request.pictures.timeoutSeconds),
    readFile(resourcePath('templates/reader.css'), 'utf8'),
  ]);
  const file = (extension: string, content: string): PageFile => ({
    name: stem + extension,
    bytes: Buffer.from(content),
  });
  return {
    ...facts,
    files: (folder) =>
      request.format === 'markdown'
        ? [file('.md', frontMatter(title, sources, savedAt, byline) + body), ...attachments]
        : [
            file('.html', readerPage({ title, sources, byline, body, style, folder, savedAt })),
            file('.txt', facts.text),
            ...attachments,
          ],
  };
}

/** If the copy is a single code listing, returns its exact text without line numbers. */
export function exactCode(html: string, signal: AbortSignal): Promise<string | undefined> {
  return runPageJob('code', html, signal);
}

/** Returns the text of a copy's markup, if it has something that the copy's own text garbles. */
export function textFromMarkup(clip: Clip, signal: AbortSignal): Promise<string | undefined> {
  return runPageJob('text', clip, signal);
}

/** Returns RFC 4180 CSV with a final line break. Cells that look like formulas stay text. */
export async function tableAsCsv(content: TextContent, signal: AbortSignal): Promise<string> {
  const cells = content.text.length <= maxTsvLength ? cellsFromText(content) : undefined;
  return `${cells ? csvOf(cells) : await runPageJob('csv', content, signal)}\r\n`;
}
