import type { Document, Page } from '#core/documents/document.ts';
import { addTallies, type DoubtTally, doubtNotes, emptyTally } from '#core/documents/doubt.ts';
import { type FormatName, formats } from '#core/documents/formats.ts';
import { commandOffer } from '#core/documents/languages.ts';
import type { Paths } from '../../base/paths.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Reader } from './client.ts';
import { doubtOf, ocrSetupFor } from './languages/setup.ts';
import type { PageCounts, ReadRequest, ReadSource, RenderedPage } from './messages.ts';
import { createSpool } from './spool.ts';

export interface ExtractOptions {
  reader: Reader;
  paths: Paths;
  settings: SettingsStore;
  signal: AbortSignal;
  /** The formats to produce besides `txt`, which is always produced. */
  formats: readonly FormatName[];
  /** Such as `eng+deu`; the setting when absent. */
  lang?: string;
  password?: string;
  isSavedResult?: boolean;
  /** Without it, nothing leaves this computer. */
  cloud?: ReadRequest['cloud'];
  onPage?(number: number, total: number, page: RenderedPage): void;
}

/** A document that was read to its end. Close it to free its buffers and temporary files. */
export interface Extracted extends PageCounts {
  doubt: DoubtTally;
  headers: Page['headers'];
  has(format: FormatName): boolean;
  /** Its pages in a format, joined. */
  body(format: FormatName): Iterable<string>;
  close(): void;
}

export function readRequestFor(
  source: ReadSource,
  {
    paths,
    settings,
    lang,
    password,
    isSavedResult,
    cloud,
  }: Omit<ExtractOptions, 'reader' | 'signal' | 'formats'>,
): Omit<ReadRequest, 'firstPage' | 'formats'> {
  const values = settings.values();
  return {
    source,
    password,
    isSavedResult,
    cloud,
    ocr: ocrSetupFor({ paths, settings }, lang),
    maxPdfPages: values['localOcr.maxPdfPagesPerDocument'],
    maxPixels: values['localOcr.maxPixels'],
    maxEmbeddedPictures: values['localOcr.maxEmbeddedPictures'],
    maxBytes: values['localOcr.maxFileBytes'],
  };
}

export async function extract(source: ReadSource, extractOptions: ExtractOptions): Promise<Extracted> {
  const { reader, paths, settings, signal, onPage } = extractOptions;
  const { values, origins } = settings.resolved();
  const spools = new Map(
    [...extractOptions.formats, 'txt' as const].map((name) => [name, createSpool(paths.run)]),
  );
  const close = (): void => {
    for (const spool of spools.values()) spool.close();
  };
  const request = { ...readRequestFor(source, extractOptions), formats: [...spools.keys()] };
  let doubt = emptyTally;
  let headers: Extracted['headers'];
  try {
    const counts = await reader.read(request, {
      signal,
      // Only a limit that the user chose may stop a long document that is making progress.
      timeout: {
        seconds: values['localOcr.timeoutSeconds'],
        per: origins['localOcr.timeoutSeconds'] === 'default' ? 'page' : 'document',
      },
      onPage(page, number, total) {
        for (const [name, spool] of spools) {
          const separator = formats[name][page.joined?.includes(name) ? 'rowSeparator' : 'separator'];
          if (page[name]) spool.append(spool.isEmpty() ? page[name] : separator + page[name]);
        }
        doubt = addTallies(doubt, page.doubt);
        headers ??= page.headers;
        onPage?.(number, total, page);
      },
    });
    return {
      ...counts,
      doubt,
      headers,
      has: (format) => spools.get(format)?.isEmpty() === false,
      body: (format) => spools.get(format)?.chunks() ?? [],
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

export function wholeBody(extracted: Extracted, format: FormatName): string {
  return [...extracted.body(format)].join('');
}

/** The content of an output file, in pieces. In JSON it is one line: a `Document`, with `files` if there are any. */
export function* outputChunks(
  extracted: Extracted,
  format: FormatName,
  file: string,
  files: string[] = [],
): Generator<string> {
  if (format === 'json') {
    const head: Omit<Document, 'text' | 'pages'> & { files?: string[] } = {
      schemaVersion: 1,
      file,
      files: files.length > 0 ? files : undefined,
      skippedPages: extracted.skippedPages || undefined,
      ...doubtOf(extracted.doubt),
    };
    yield `${JSON.stringify(head).slice(0, -1)},"text":"`;
    for (const chunk of extracted.body('txt')) yield JSON.stringify(chunk).slice(1, -1);
    yield '","pages":[';
    yield* extracted.body('json');
    yield ']}';
  } else yield* extracted.body(format);
  if (format === 'json' || extracted.has(format)) yield formats[format].ending;
}

/** What was uncertain or not read, as sentences for someone at a command line. Undefined when nothing was. */
export function doubtNote(tally = emptyTally, { quotesWords = false } = {}): string | undefined {
  const doubt = doubtOf(tally);
  const offer = doubt.missingLanguage ? [commandOffer(doubt.missingLanguage)] : [];
  return [...offer, ...doubtNotes(doubt, quotesWords ? tally.examples : [])].join(' ') || undefined;
}

export function pageLimitNote({ pages, skippedPages }: PageCounts): string {
  return `Only ${pages} of its ${pages + skippedPages} pages were read. Raise localOcr.maxPdfPagesPerDocument (SMRTHUB_LOCAL_OCR_MAX_PDF_PAGES_PER_DOCUMENT) to read the rest.`;
}
