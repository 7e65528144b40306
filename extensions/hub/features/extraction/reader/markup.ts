import type { Block, Page } from '#core/documents/document.ts';
import { markupPage } from '#core/documents/markup/blocks.ts';
import { type DocxParts, docxBlocks } from '#core/documents/markup/docx.ts';
import { htmlBlocks } from '#core/documents/markup/html.ts';
import type { XmlNode } from '#core/documents/markup/xml.ts';
import { HubError } from '#core/errors.ts';
import { decodeAs, decodeUnicode } from '#core/text/encoding.ts';
import { formatBytes } from '#core/text/measures.ts';
import { guessCodePage } from '../../../base/fs/text-file.ts';

// A tree takes about twenty times the memory of its markup.
const maxMarkupBytes = 32 * 1024 * 1024;
const docxPart = /^word[\\/](document|styles|numbering|footnotes|endnotes|comments)\d?\.xml$/;

export async function readHtml(bytes: Buffer): Promise<Page> {
  checkSize(bytes.length);
  const { fromHtml } = await import('hast-util-from-html');
  return pageOf(() => htmlBlocks(fromHtml(decodeMarkup(bytes))));
}

export async function readDocx(bytes: Buffer): Promise<Page> {
  const [{ unzipSync }, { parseXml }] = await Promise.all([import('fflate'), import('@rgrove/parse-xml')]);
  return pageOf(() => {
    let size = 0;
    // No part is inflated past the size that it declares.
    const files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!docxPart.test(name)) return false;
        size += originalSize;
        checkSize(size);
        return true;
      },
    });
    const parts: DocxParts = {};
    for (const [name, content] of Object.entries(files)) {
      const part = docxPart.exec(name)?.[1] as keyof DocxParts;
      parts[part] = parseXml(decodeMarkup(Buffer.from(content))).root as XmlNode;
    }
    if (parts.document) return docxBlocks(parts);
    throw new HubError('unsupported', 'This ZIP archive is not a DOCX document. Export it as PDF or DOCX.');
  });
}

function pageOf(parse: () => Block[]): Page {
  try {
    return markupPage(parse());
  } catch (cause) {
    if (cause instanceof HubError) throw cause;
    if (cause instanceof RangeError && cause.message.includes('call stack'))
      throw new HubError('too_large', 'Its markup is nested too deeply to read. Export it as PDF.');
    throw new HubError('damaged', 'The document is damaged or cut short. Get a new copy of it.', { cause });
  }
}

function checkSize(bytes: number): void {
  if (bytes > maxMarkupBytes)
    throw new HubError(
      'too_large',
      `Its markup is larger than ${formatBytes(maxMarkupBytes)}. Split it, or export it as PDF.`,
    );
}

/** Editors change the encoding and leave the declaration, so valid Unicode outranks it. */
function decodeMarkup(bytes: Buffer): string {
  const declaration = /<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?\s*([\w-]+)/i;
  const label = declaration.exec(bytes.toString('latin1', 0, 4096))?.[1] ?? 'utf-8';
  const declared = (): string | undefined => (/^utf/i.test(label) ? undefined : decodeAs(label, bytes));
  // ISO 2022 uses seven bits, so it always passes for UTF-8.
  const unicode = /2022/.test(label) && bytes.includes(0x1b) ? undefined : decodeUnicode(bytes);
  return unicode ?? declared() ?? decodeAs(guessCodePage(bytes), bytes) ?? bytes.toString();
}
