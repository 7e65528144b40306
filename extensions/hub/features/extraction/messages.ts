import type { Page, Rotation } from '#core/documents/document.ts';
import type { DoubtTally } from '#core/documents/doubt.ts';
import type { FormatName } from '#core/documents/formats.ts';
import type { ocrEngines } from '#core/documents/languages.ts';
import type { Failure } from '#core/errors.ts';
import type { CloudOcrConfig } from '../providers/cloud-ocr-config.ts';

// The messages between a reader process and its parent.

export type ReadSource = { path: string } | { bytes: Uint8Array };

export interface PreviewOptions {
  /** The longer side, in pixels. */
  side: number;
  /** The rotation that reading the page found. Without it, the file's own orientation applies. */
  rotation?: Rotation;
}

export interface OcrSetup {
  engine: (typeof ocrEngines)[number];
  /** A model file for each language that every picture is read in. */
  models: string[];
  /** The installed models of each script, used when a picture turns out to be in it. */
  modelsByScript: Record<string, string[] | undefined>;
}

export interface ReadRequest {
  source: ReadSource;
  ocr: OcrSetup;
  formats: FormatName[];
  password?: string;
  /** From 1. A read that was cut short carries on where it stopped. */
  firstPage: number;
  onlyPage?: number;
  /** Reads one page at a time, which takes less memory. */
  isFrugal?: boolean;
  /** Asks for a picture of `onlyPage` in place of its text. */
  preview?: PreviewOptions;
  /** The source is the saved JSON of an earlier read. */
  isSavedResult?: boolean;
  /** Without it, nothing leaves this computer. */
  cloud?: CloudOcrConfig;
  /** 0 for no limit. */
  maxPdfPages: number;
  maxPixels: number;
  maxEmbeddedPictures: number;
  maxBytes: number;
}

/** A page in each format asked for. Text crosses between processes far faster than thousands of boxes do. */
export type RenderedPage = Partial<Record<FormatName | 'preview', string>> & {
  doubt?: DoubtTally;
  headers?: Page['headers'];
  /** The formats in which it starts with further rows of the previous page's table. */
  joined?: FormatName[];
};

export interface PageCounts {
  pages: number;
  /** Those beyond the page limit. */
  skippedPages: number;
  /** What went to a provider, or why that failed, as sentences. */
  cloudNote?: string;
}

export type ReaderCommand = { type: 'warm'; ocr: OcrSetup } | ({ type: 'read'; id: number } & ReadRequest);

export type ReaderReply = { id: number } & (
  | { type: 'page'; page: RenderedPage; total: number }
  | { type: 'done'; counts: PageCounts }
  | { type: 'failed'; failure: Failure; cause?: Error }
);
