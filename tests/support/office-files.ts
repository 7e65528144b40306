// Office files written part by part, for what LibreOffice cannot be made to write.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { openSource } from '../../extensions/hub/features/extraction/reader/open.ts';
import { temporaryFolder } from './scope.ts';

export const documentFixture = (name) => join(import.meta.dirname, '../fixtures/documents', name);

export function zipOf(files, level = 6) {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? strToU8(content) : content,
  ]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

/** `targets` maps each id to `[type, target]`. A target with a scheme is external. */
export function relationships(targets) {
  const lines = Object.entries(targets).map(
    ([id, [type, target]]) =>
      `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"${target.includes(':') ? ' TargetMode="External"' : ''}/>`,
  );
  return `<Relationships>${lines.join('')}</Relationships>`;
}

/** A workbook of one sheet. `rows` is what stands in its `sheetData`. */
export function makeXlsx(rows, { styles = '', strings = '', properties = '', level = 6 } = {}) {
  return zipOf(
    {
      'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets><sheet name="Data" r:id="a"/></sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': relationships({ a: ['worksheet', 'worksheets/sheet1.xml'] }),
      'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
      'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    },
    level,
  );
}

export function makeOdf(body, more = {}, level = 6) {
  return zipOf(
    {
      'content.xml': `<office:document-content><office:body>${body}</office:body></office:document-content>`,
      ...more,
    },
    level,
  );
}

/** Reads a document in this process, without OCR. */
export async function readPages(bytes, name) {
  const path = join(temporaryFolder(), name);
  await writeFile(path, bytes);
  const request = {
    source: { path },
    maxBytes: 2 ** 26,
    maxPixels: 10 ** 6,
    maxPdfPages: 0,
    maxEmbeddedPictures: 0,
  };
  const source = await openSource(request, () => Promise.reject());
  return Promise.all(Array.from({ length: source.pageCount }, (_, at) => source.readPage(at + 1)));
}
