import type { Page } from '#core/documents/document.ts';
import { markupPage } from '#core/documents/markup/blocks.ts';
import { htmlBlocks } from '#core/documents/markup/html.ts';
import type { MarkupDecoder } from '#core/documents/markup/html-parts.ts';
import { markupTooLarge, maxMarkupBytes, nestedTooDeeply } from '#core/documents/markup/xml-parser.ts';
import { HubError } from '#core/errors.ts';
import { decodeAs, decodeUnicode } from '#core/text/encoding.ts';
import { guessCodePage } from '../../../base/fs/text-file.ts';

export async function readHtml(bytes: Buffer): Promise<Page> {
  if (bytes.length > maxMarkupBytes) throw markupTooLarge();
  return loadDecoder()
    .then(({ html, text }) => markupPage(htmlBlocks(html(text(bytes)))))
    .catch(blameMarkup);
}

export async function loadDecoder(): Promise<MarkupDecoder> {
  const { fromHtml } = await import('hast-util-from-html');
  return {
    text: decodeMarkup,
    html(markup) {
      if (markup.length > maxMarkupBytes) throw markupTooLarge();
      return fromHtml(markup);
    },
  };
}

export function blameMarkup(cause: unknown): never {
  if (cause instanceof HubError) throw cause;
  if (cause instanceof RangeError && cause.message.includes('call stack')) throw nestedTooDeeply();
  throw new HubError('damaged', 'The document is damaged or cut short. Get a new copy of it.', { cause });
}

/** Editors change the encoding and leave the declaration, so valid Unicode outranks it. */
function decodeMarkup(given: Uint8Array): string {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  const declaration = /<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?\s*([\w-]+)/i;
  const label = declaration.exec(bytes.toString('latin1', 0, 4096))?.[1] ?? 'utf-8';
  const declared = (): string | undefined => (/^utf/i.test(label) ? undefined : decodeAs(label, bytes));
  // ISO 2022 uses seven bits, so it always passes for UTF-8.
  const unicode = /2022/.test(label) && bytes.includes(0x1b) ? undefined : decodeUnicode(bytes);
  return unicode ?? declared() ?? decodeAs(guessCodePage(bytes), bytes) ?? bytes.toString();
}
