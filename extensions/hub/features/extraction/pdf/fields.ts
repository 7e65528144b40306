import type { Glyph } from '#core/pdf/drawing.ts';
import type { PDFDocumentProxy, PDFPageProxy } from './pdfjs.ts';

export async function hasForm(document: PDFDocumentProxy): Promise<boolean> {
  const { info } = await document.getMetadata().catch(() => ({ info: {} }));
  return 'IsAcroFormPresent' in info && info.IsAcroFormPresent === true;
}

/** A field of a form, as pdf.js describes it. */
export interface Field {
  id: string;
  rect: number[];
  fieldType?: string;
  fieldValue?: unknown;
  hasAppearance?: boolean;
  checkBox?: boolean;
  radioButton?: boolean;
  /** The value that a check box, or a radio button, has when it is on. */
  exportValue?: string;
  buttonValue?: string;
  /** It has a box for each character. */
  comb?: boolean;
}

/** A page's fields, by id. */
export async function fieldsOf(document: PDFDocumentProxy, page: PDFPageProxy): Promise<Map<string, Field>> {
  const fields = ((await page.getAnnotations()) as Field[]).filter(({ fieldType }) => fieldType);
  for (const { id, fieldType, fieldValue, hasAppearance } of fields) {
    const value: unknown = Array.isArray(fieldValue) ? fieldValue[0] : fieldValue;
    // A program that fills a form may store the values without an appearance. pdf.js draws those only if they seem typed in.
    if (!hasAppearance && fieldType !== 'Btn' && typeof value === 'string')
      document.annotationStorage.setValue(id, { value });
  }
  return new Map(fields.map((field) => [field.id, field]));
}

export const isTickBox = (field?: Field): boolean => Boolean(field?.checkBox || field?.radioButton);

export function isTicked({ fieldValue, exportValue, buttonValue }: Field): boolean {
  return Boolean(fieldValue) && fieldValue !== 'Off' && fieldValue === (exportValue ?? buttonValue);
}

/** Marks the glyphs that a field has drawn as its value. */
export function markValue(glyphs: Glyph[], { comb }: Field): void {
  for (const [at, glyph] of glyphs.entries()) {
    glyph.isField = true;
    if (comb) glyph.advance = Math.max(glyph.advance, (glyphs[at + 1] ?? glyph).x - glyph.x);
  }
}
