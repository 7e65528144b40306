import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';

export async function hasForm(document: PDFDocumentProxy): Promise<boolean> {
  const { info } = await document.getMetadata().catch(() => ({ info: {} }));
  return 'IsAcroFormPresent' in info && info.IsAcroFormPresent === true;
}

/** A program that fills a form may store the values without an appearance. pdf.js draws those only if they seem typed in. */
export async function showFieldsWithoutAppearance(
  document: PDFDocumentProxy,
  page: PDFPageProxy,
): Promise<void> {
  for (const { id, fieldType, fieldValue, hasAppearance } of await page.getAnnotations()) {
    const value: unknown = Array.isArray(fieldValue) ? fieldValue[0] : fieldValue;
    if (hasAppearance || !['Tx', 'Ch'].includes(fieldType) || typeof value !== 'string') continue;
    document.annotationStorage.setValue(id, { value });
  }
}
