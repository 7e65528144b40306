// Finds the reader for a document, and loads only that one.
import { extensionOf } from '#core/clips/clip.ts';
import type { Package } from '#core/documents/markup/package.ts';
import type { Draft, References } from '#core/documents/markup/references.ts';
import { localName } from '#core/documents/markup/xml.ts';
import { HubError } from '#core/errors.ts';
import { decodeUnicode, markedEncoding } from '#core/text/encoding.ts';
import { decodeText } from '../../../../base/fs/text-file.ts';
import { loadDecoder } from '../markup.ts';
import type { FileContext } from '../page-source.ts';

export type DocumentKind = 'zip' | 'rtf' | 'mail' | 'text';

export async function draftOf(
  bytes: Buffer,
  kind: DocumentKind,
  name: string,
  references: References,
  context: FileContext,
): Promise<Draft> {
  if (kind === 'zip')
    return packageDraft(await (await import('./zip.ts')).openPackage(bytes, context), references);
  if (kind === 'text') return plainDraft(bytes, extensionOf(name));
  if (kind === 'rtf') {
    // RTF is bytes, but an editor may have saved it as Unicode.
    const escaped = decodeUnicode(bytes)?.replace(/[^\0-\x7f]/g, (each) => `{\\uc0\\u${each.charCodeAt(0)}}`);
    return (await import('#core/documents/markup/rtf/document.ts')).rtfDraft(
      escaped ?? bytes.toString('latin1'),
      references,
    );
  }
  const [{ mailDraft }, decoder] = await Promise.all([
    import('#core/documents/markup/mail.ts'),
    loadDecoder(),
  ]);
  const message = (markedEncoding(bytes) ? Buffer.from(decoder.text(bytes)) : bytes).toString('latin1');
  // The parser takes a first empty line for the end of the headers, and no lone CR for the end of a line.
  const regular = (message.includes('\n') ? message : message.replaceAll('\r', '\n')).replace(
    /^[\r\n ]+/,
    '',
  );
  return mailDraft(Buffer.from(regular, 'latin1'), references, decoder);
}

async function packageDraft(zip: Package, references: References): Promise<Draft> {
  if (zip.has('META-INF/container.xml'))
    return (await import('#core/documents/markup/epub.ts')).epubDraft(zip, references, await loadDecoder());
  if (zip.has('content.xml') || zip.has('encrypted-package'))
    return (await import('#core/documents/markup/odf/document.ts')).odfDraft(zip, references);
  const { openPart } = await import('#core/documents/markup/ooxml/parts.ts');
  const listed = (await openPart(zip, references, '')).targets('officeDocument');
  const name = [...listed, 'word/document.xml', 'xl/workbook.xml', 'ppt/presentation.xml'].find(zip.has);
  if (name?.endsWith('.bin'))
    throw new HubError('unsupported', 'Binary workbooks (XLSB) are not supported. Save it as XLSX.');
  const main = await openPart(zip, references, name ?? '');
  const root = localName(main.root?.name);
  if (root === 'document') return (await import('#core/documents/markup/ooxml/docx.ts')).docxDraft(main);
  if (root === 'workbook') return (await import('#core/documents/markup/ooxml/xlsx.ts')).xlsxDraft(main);
  if (root === 'presentation') return (await import('#core/documents/markup/ooxml/pptx.ts')).pptxDraft(main);
  throw new HubError('unsupported', 'This ZIP archive is not a document. Unpack it, or export it as PDF.');
}

async function plainDraft(bytes: Buffer, extension: string): Promise<Draft> {
  // Programs for DOS end a file with Ctrl+Z.
  const text = decodeText(bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes);
  if (text === undefined) throw new HubError('unsupported', 'The file is not text, or is damaged.');
  const [{ csvDraft, textDraft }, { sampleOf }, { tableType }] = await Promise.all([
    import('#core/documents/markup/plain-text.ts'),
    import('#core/detection/sample.ts'),
    import('#core/detection/tables.ts'),
  ]);
  // Excel saves "Unicode text" with tabs as `.txt`, where commas are more likely prose.
  const type = /^\.[ct]sv$/.test(extension) ? 'named' : tableType(sampleOf(text));
  return type && (type !== 'data.csv' || extension !== '.txt') ? csvDraft(text) : textDraft(text);
}
