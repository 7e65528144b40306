import type { Page } from '#core/documents/document.ts';
import { tallyOf, uncertainWordsOf } from '#core/documents/doubt.ts';
import { isResult } from '#core/documents/results.ts';
import { tableClip } from '#core/documents/table-clip.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { fold } from '#core/search/fold.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { requireEntry } from '../../store/archive/entries.ts';
import { hitOf } from '../../store/archive/rows.ts';
import { storedContent } from '../../store/archive/stored-content.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Capture } from '../capture/capture.ts';
import type { Reader } from './client.ts';
import { extract, outputChunks, readRequestFor, wholeBody } from './extracted.ts';
import { listLanguages } from './languages/installed.ts';
import { doubtOf } from './languages/setup.ts';
import type { ReadRequest, ReadSource, RenderedPage } from './messages.ts';
import { sourcesOf } from './sources.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  capture: Capture;
}

const timeout = { seconds: 30, per: 'page' } as const;

/** What the window shows of pictures and results. It has a reader of its own, so that a snip never waits for a thumbnail. */
export function viewingHandlers(dependencies: Dependencies, reader: Reader): Handlers<'view'> {
  const { archive, capture, paths, settings } = dependencies;
  // Cached, because each letter typed into the search asks for the same picture's words.
  let lastRead: { id: string; page: Promise<Page> } | undefined;
  archive.changed.on(() => {
    lastRead = undefined;
  });

  // The window asks for a picture each time that its row is drawn, so one that is past a limit is not tried again.
  const overLimit = new Map<string, unknown>();
  settings.onChange(() => overLimit.clear());

  async function readOne(
    source: ReadSource,
    extra: Partial<ReadRequest>,
  ): Promise<{ page: RenderedPage; pages: number }> {
    let page: RenderedPage = {};
    const request = {
      ...readRequestFor(source, dependencies),
      formats: ['json' as const],
      onlyPage: 1,
      ...extra,
    };
    // Cancelling would end the process, and these reads are short.
    const { pages } = await reader.read(request, {
      signal: new AbortController().signal,
      timeout,
      onPage(read) {
        page = read;
      },
    });
    return { page, pages };
  }

  async function originalOf(id: string | undefined): Promise<ReadSource> {
    if (id === undefined) return sourcesOf(await capture.latest())[0] ?? { path: '' };
    const row = requireEntry(archive.database, id);
    const hit = hitOf(row, '');
    if (isResult(hit)) return { path: hit.source.path };
    const content = await storedContent(archive, row);
    if (content.type === 'picture') return { bytes: content.picture.bytes };
    if (content.type === 'files') return { path: content.paths[0] ?? '' };
    throw new HubError('unsupported', 'That entry is text, and has no picture.');
  }

  function resultOf(id: string): { path: string; origin: string } {
    const hit = hitOf(requireEntry(archive.database, id), '');
    if (!isResult(hit)) throw new HubError('invalid_input', 'That entry is not the result of an extraction.');
    return { path: hit.files[0] ?? '', origin: hit.source.path };
  }

  return {
    async 'view.picture'({ id, page: onlyPage, ...preview }) {
      const key = id && `${id} ${onlyPage}`;
      if (key && overLimit.has(key)) throw overLimit.get(key);
      const { page } = await readOne(await originalOf(id), { onlyPage, preview }).catch((error: unknown) => {
        if (key && hasCode(error, 'too_large', 'timed_out')) overLimit.set(key, error);
        throw error;
      });
      return { address: page.preview ?? '' };
    },
    async 'view.matches'({ id, terms }) {
      if (lastRead?.id !== id) {
        const reading = originalOf(id).then((source) => readOne(source, {}));
        lastRead = { id, page: reading.then(({ page }) => JSON.parse(page.json ?? '')) };
        // A failure is not cached, because a disconnected disk may come back.
        lastRead.page.catch(() => {
          lastRead = undefined;
        });
      }
      const { width, height, rotation, blocks } = await lastRead.page;
      const wanted = terms.flatMap((term) => term.split(' ')).filter(Boolean);
      const words = blocks.flatMap(({ lines }) => lines).flatMap((line) => line.words);
      const matched = words.filter(({ text }) => wanted.some((term) => fold(text).includes(term)));
      return { width, height, rotation, boxes: matched.slice(0, 500).map(({ bbox }) => bbox) };
    },
    async 'view.result'({ id, page: onlyPage }) {
      const { page, pages } = await readOne({ path: resultOf(id).path }, { onlyPage, isSavedResult: true });
      const whole: Page = JSON.parse(page.json ?? '');
      const { missingLanguage } = doubtOf(tallyOf(whole));
      const isInstalled = listLanguages(paths).some(({ code }) => code === missingLanguage?.code);
      return {
        pages,
        page: { ...whole, blocks: whole.blocks.map((block) => ({ ...block, lines: [] })) },
        uncertain: uncertainWordsOf(whole),
        missingLanguage: isInstalled ? undefined : missingLanguage,
      };
    },
    async 'view.copyTable'({ id, page: onlyPage, block }) {
      const { page } = await readOne({ path: resultOf(id).path }, { onlyPage, isSavedResult: true });
      const whole: Page = JSON.parse(page.json ?? '');
      const content = tableClip({ ...whole, blocks: whole.blocks.slice(block, block + 1) });
      if (!content) throw new HubError('not_found', 'That block is not a table with text in it.');
      const { source } = hitOf(requireEntry(archive.database, id), '');
      await capture.put({ content, source, at: Date.now() }, { skipHistory: true });
      return null;
    },
    async 'view.copyResult'({ id, format }, { signal }) {
      const { path, origin } = resultOf(id);
      const extracted = await extract(
        { path },
        { reader, paths, settings, signal, formats: [format], isSavedResult: true },
      );
      try {
        const text =
          format === 'json'
            ? [...outputChunks(extracted, format, origin)].join('')
            : wholeBody(extracted, format);
        if (!text)
          throw new HubError('not_found', `The document has no ${format === 'csv' ? 'table' : 'text'}.`);
        const { source } = hitOf(requireEntry(archive.database, id), '');
        await capture.put({ content: { type: 'text', text }, source, at: Date.now() }, { skipHistory: true });
        return { characters: text.length };
      } finally {
        extracted.close();
      }
    },
  };
}
