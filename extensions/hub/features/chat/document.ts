import { readFile, stat } from 'node:fs/promises';
import type { Chunk, Material } from '#core/chat/chat.ts';
import { splitText } from '#core/chat/split.ts';
import type { Page, Rotation } from '#core/documents/document.ts';
import type { DoubtTally } from '#core/documents/doubt.ts';
import { HubError } from '#core/errors.ts';
import { readHead } from '../../base/fs/file-info.ts';
import { decodeText } from '../../base/fs/text-file.ts';
import {
  doubtNote,
  type Extracted,
  type ExtractOptions,
  extract,
  pageLimitNote,
  wholeBody,
} from '../extraction/extracted.ts';
import { kindOf } from '../extraction/file-kind.ts';
import type { ReadSource } from '../extraction/messages.ts';

export interface ChatDocument extends Material {
  /** The source file, for showing its pages. It is never sent to a provider. */
  original?: { source: ReadSource; password?: string; rotations: Map<number, Rotation> };
  /** Set when the text is Markdown produced by extraction, not the original plain text. */
  isMarkdown?: true;
  /** Says why part of the document was not read. */
  note?: string;
  /** What OCR was unsure of. */
  doubt?: DoubtTally;
}

const maxCharacters = 5_000_000;
const partLength = 3000;

export function documentFromText(title: string, text: string): ChatDocument {
  checkLength(text.length);
  const parts = splitText(text.replace(/\r\n?/g, '\n').trim(), partLength);
  const pieces = parts.map((part, index) => ({ number: index + 1, text: part.trimEnd() }));
  return withText({ title, unit: 'part', pieces });
}

/** Extracts locally whatever the OCR mode, so that a chat never sends a document's bytes. */
export async function readDocument(
  title: string,
  source: ReadSource,
  reading: Omit<ExtractOptions, 'formats' | 'cloud'>,
  keep?: (extracted: Extracted) => Promise<unknown>,
): Promise<ChatDocument> {
  const maxBytes = reading.settings.values()['localOcr.maxFileBytes'];
  const plain = 'path' in source ? await plainText(source.path, maxBytes) : undefined;
  if (plain !== undefined) return documentFromText(title, plain);

  const pieces: Chunk[] = [];
  const rotations = new Map<number, Rotation>();
  let length = 0;
  const extracted = await extract(source, {
    ...reading,
    formats: ['md', 'json'],
    onPage(number, total, { md: text = '', json = '' }) {
      length += text.length;
      checkLength(length);
      const { method, rotation }: Page = JSON.parse(json);
      if (method !== 'markup') rotations.set(number, rotation);
      pieces.push({ number, text });
      reading.onPage?.(number, total, {});
    },
  });
  try {
    if (!extracted.has('txt') && extracted.doubt.unreadableRegions > 0)
      throw new HubError('not_found', `No text could be read in it. ${doubtNote(extracted.doubt)}`);
    const document: ChatDocument =
      rotations.size === 0
        ? documentFromText(title, wholeBody(extracted, 'md'))
        : withText({
            title,
            unit: 'page',
            pieces,
            original: { source, password: reading.password, rotations },
          });
    await keep?.(extracted);
    return {
      ...document,
      isMarkdown: true,
      doubt: extracted.doubt,
      note: extracted.skippedPages > 0 ? pageLimitNote(extracted) : undefined,
    };
  } finally {
    extracted.close();
  }
}

/** Returns undefined unless this is a plain text file. Extraction handles or rejects all other files. */
async function plainText(path: string, maxBytes: number): Promise<string | undefined> {
  const stats = await stat(path);
  if (!stats.isFile() || stats.size === 0 || stats.size > maxBytes) return undefined;
  const kind = kindOf(await readHead(path), path);
  return kind === 'text' || !kind ? decodeText(await readFile(path)) : undefined;
}

function withText(document: ChatDocument): ChatDocument {
  if (document.pieces.some(({ text }) => text)) return document;
  throw new HubError('not_found', 'No text was found in it, so there is nothing to ask about.');
}

function checkLength(characters: number): void {
  if (characters > maxCharacters)
    throw new HubError('too_large', 'It has more than 5 million characters, too many for a chat. Split it.');
}
