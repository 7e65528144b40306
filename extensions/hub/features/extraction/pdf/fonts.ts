import { median } from '#core/collections.ts';
import type { Font } from '#core/pdf/drawing.ts';
import type { PDFPageProxy } from './pdfjs.ts';

export interface PdfFont extends Font {
  /** Text space units for each unit of a glyph's width. */
  unit: number;
  /** The true em for each unit of font size. */
  em: number;
  vertical: boolean;
}

/** What pdf.js knows of a font. One that failed to load is only an error message. */
interface LoadedFont {
  name?: string;
  bold?: boolean;
  black?: boolean;
  vertical?: boolean;
  isType3Font?: boolean;
  fontMatrix?: number[];
  widths?: Record<number, number>;
}

const boldName = /bold|black|heavy|demi|cmbx|sfbx|-medi\b/i;
const usualUnit = 0.001;
const usualAdvance = 0.55;

export async function loadFont(page: PDFPageProxy, id: string): Promise<PdfFont> {
  const font =
    (await new Promise<LoadedFont | undefined>((resolve) => page.commonObjs.get(id, resolve))) ?? {};
  const name = font.name ?? '';
  const unit = font.fontMatrix?.[0] ?? usualUnit;
  return {
    name,
    bold: Boolean(font.bold || font.black) || boldName.test(name),
    unit,
    em: font.isType3Font ? drawnEm(font, unit) : 1,
    vertical: font.vertical ?? false,
  };
}

/** A Type 3 font may be drawn to any scale, which only the widths of its glyphs give away. */
function drawnEm(font: LoadedFont, unit: number): number {
  const advance = Math.abs(median(Object.values(font.widths ?? {}).filter(Boolean)) * unit);
  return advance === 0 || (advance > usualAdvance / 3 && advance < usualAdvance * 3)
    ? 1
    : advance / usualAdvance;
}
