import { AnnotationMode, OPS, type PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Rect } from '#core/documents/ink.ts';
import { areaOf, intersection } from '#core/geometry/rect.ts';
import { compose, identity, type Matrix, transformRect } from '#core/layout/transform.ts';
import type { Drawing } from '#core/pdf/drawing.ts';
import { loadFont, type PdfFont } from './fonts.ts';
import { type GraphicsState, initialState } from './graphics-state.ts';
import { paintPath } from './paths.ts';
import { positionText, showText } from './text.ts';

export interface OptionalContent {
  isVisible(group: unknown): boolean;
}

const bothPaints = [OPS.fillStroke, OPS.eoFillStroke, OPS.closeFillStroke, OPS.closeEOFillStroke];
const fills = new Set([OPS.fill, OPS.eoFill, ...bothPaints]);
const strokes = new Set([OPS.stroke, OPS.closeStroke, ...bothPaints]);
const unitSquare: Rect = { left: 0, top: 0, right: 1, bottom: 1 };

/** Operators that only set one part of the state. */
const setters = new Map<number, keyof GraphicsState>([
  [OPS.setLineWidth, 'lineWidth'],
  [OPS.setFillRGBColor, 'fill'],
  [OPS.setStrokeRGBColor, 'stroke'],
  [OPS.setFillColorN, 'fill'],
  [OPS.setStrokeColorN, 'stroke'],
  [OPS.setCharSpacing, 'characterSpacing'],
  [OPS.setWordSpacing, 'wordSpacing'],
  [OPS.setLeading, 'leading'],
  [OPS.setTextRise, 'rise'],
  [OPS.setTextRenderingMode, 'textMode'],
]);

/**
 * Follows a page's operators, the appearances of its form fields among them. They place every glyph, which the text
 * items of pdf.js do not, so its text content is never asked for.
 */
export async function drawingOf(page: PDFPageProxy, optionalContent: OptionalContent): Promise<Drawing> {
  const { fnArray, argsArray } = await page.getOperatorList({
    annotationMode: AnnotationMode.ENABLE_STORAGE,
  });
  const { width, height, transform } = page.getViewport({ scale: 1 });
  const drawing: Drawing = { width, height, glyphs: [], shapes: [], pictures: [], outlines: [], dots: [] };
  const fresh = (): GraphicsState =>
    initialState(transform as unknown as Matrix, { left: 0, top: 0, right: width, bottom: height });
  const fonts = new Map<string, PdfFont>();
  const saved: GraphicsState[] = [];
  const hiddenSections: boolean[] = [];
  let state = fresh();
  let isClipping = false;
  let isBlended = false;

  const clipTo = ([left = 0, top = 0, right = 0, bottom = 0]: number[], matrix = state.matrix): void => {
    state.clip = intersection(state.clip, transformRect({ left, top, right, bottom }, matrix));
  };
  const setFont = async (id: string, size: number): Promise<void> => {
    state.font = fonts.get(id) ?? (await loadFont(page, id));
    state.fontSize = size;
    fonts.set(id, state.font);
  };
  const addPicture = (pixels: number, id?: string): void => {
    const { matrix } = state;
    const whole = transformRect(unitSquare, matrix);
    const shown = intersection(whole, state.clip);
    const resolution = Math.sqrt(pixels / Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]));
    const isPlain = !isBlended && state.fillAlpha === 1 && areaOf(shown) > areaOf(whole) * 0.99;
    if (areaOf(shown) > 0)
      drawing.pictures.push({ ...shown, resolution, id, matrix: isPlain ? matrix : undefined });
  };

  for (const [at, operator] of fnArray.entries()) {
    const args = argsArray[at];
    const target = hiddenSections.at(-1) ? undefined : drawing;
    const property = setters.get(operator);
    if (property) Object.assign(state, { [property]: args[0] });
    switch (operator) {
      case OPS.save:
        saved.push({ ...state });
        break;
      case OPS.beginGroup:
        saved.push({ ...state });
        // A form that is a group has its box here, and none of its own. A soft mask is a group that is never shown.
        if (args[0].bbox) clipTo(args[0].bbox, compose(state.matrix, args[0].matrix ?? identity));
        hiddenSections.push(!target || Boolean(args[0].smask));
        break;
      case OPS.endGroup:
        hiddenSections.pop();
        state = saved.pop() ?? state;
        break;
      case OPS.restore:
      case OPS.paintFormXObjectEnd:
        state = saved.pop() ?? state;
        break;
      case OPS.transform:
        state.matrix = compose(state.matrix, args);
        break;
      case OPS.paintFormXObjectBegin:
        saved.push({ ...state });
        state.matrix = compose(state.matrix, args[0] ?? identity);
        if (args[1]) clipTo(args[1]);
        break;
      case OPS.beginAnnotation:
        state = fresh();
        state.matrix = compose(compose(state.matrix, args[2]), args[3]);
        break;
      case OPS.setGState:
        for (const [key, value] of args[0]) {
          if (key === 'Font') await setFont(value[0], value[1]);
          else if (key === 'SMask' || key === 'TR') isBlended ||= Boolean(value);
          else if (key === 'BM') isBlended ||= value !== 'source-over';
          else if (key === 'LW') state.lineWidth = value;
          else if (key === 'ca') state.fillAlpha = value;
          else if (key === 'CA') state.strokeAlpha = value;
        }
        break;
      case OPS.beginMarkedContent:
      case OPS.beginMarkedContentProps:
        hiddenSections.push(!target || (args[0] === 'OC' && !optionalContent.isVisible(args[1])));
        break;
      case OPS.endMarkedContent:
        hiddenSections.pop();
        break;
      case OPS.clip:
      case OPS.eoClip:
        isClipping = true;
        break;
      case OPS.constructPath: {
        const [paint, [steps], bounds] = args;
        if (target && steps && paint !== OPS.endPath)
          paintPath(state, steps, { fill: fills.has(paint), stroke: strokes.has(paint) }, target);
        if (isClipping && bounds) clipTo(bounds);
        isClipping = false;
        break;
      }
      case OPS.paintImageXObject:
        if (target) addPicture(args[1] * args[2], args[0]);
        break;
      case OPS.paintImageMaskXObject:
      case OPS.paintInlineImageXObject:
        if (target) addPicture(args[0].width * args[0].height);
        break;
      case OPS.paintSolidColorImageMask:
        target?.shapes.push({ ...transformRect(unitSquare, state.matrix), colour: state.fill });
        break;
      case OPS.setFont:
        await setFont(args[0], args[1]);
        break;
      case OPS.showText:
        showText(state, args[0], target?.glyphs ?? []);
        break;
      default:
        positionText(state, operator, args);
    }
  }
  return drawing;
}
