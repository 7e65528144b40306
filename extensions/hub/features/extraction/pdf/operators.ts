import type { Rect } from '#core/documents/ink.ts';
import { intersection } from '#core/geometry/rect.ts';
import { compose, identity, type Matrix, transformRect } from '#core/layout/transform.ts';
import { withActualText } from '#core/pdf/clusters.ts';
import type { Drawing } from '#core/pdf/drawing.ts';
import { type Field, isTickBox, isTicked, markValue } from './fields.ts';
import { loadFont, type PdfFont } from './fonts.ts';
import { type GraphicsState, initialState, isBlended } from './graphics-state.ts';
import { addFill, addPaint, addPicture, addStroke, unitSquare } from './paints.ts';
import { paintPath } from './paths.ts';
import { AnnotationMode, OPS, type PDFPageProxy } from './pdfjs.ts';
import { positionText, showText } from './text.ts';

export interface OptionalContent {
  isVisible(group: unknown): boolean;
}

const bothPaints = [OPS.fillStroke, OPS.eoFillStroke, OPS.closeFillStroke, OPS.closeEOFillStroke];
const fills = new Set([OPS.fill, OPS.eoFill, ...bothPaints]);
const evenOddFills = new Set([OPS.eoFill, OPS.eoFillStroke, OPS.closeEOFillStroke]);
const strokes = new Set([OPS.stroke, OPS.closeStroke, ...bothPaints]);

/** Operators that only set one part of the state. */
const setters = new Map<number, keyof GraphicsState>([
  [OPS.setLineWidth, 'lineWidth'],
  [OPS.setFillRGBColor, 'fill'],
  [OPS.setStrokeRGBColor, 'stroke'],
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
export async function drawingOf(
  page: PDFPageProxy,
  fields: Map<string, Field>,
  optionalContent: OptionalContent,
): Promise<Drawing> {
  const { fnArray, argsArray } = await page.getOperatorList({
    annotationMode: AnnotationMode.ENABLE_STORAGE,
  });
  const { width, height, transform } = page.getViewport({ scale: 1 });
  const drawing: Drawing = {
    width,
    height,
    glyphs: [],
    shapes: [],
    pictures: [],
    outlines: [],
    dots: [],
    paints: [],
    tickBoxes: [],
    squares: [],
    strokes: [],
  };
  const fresh = (): GraphicsState =>
    initialState(transform as unknown as Matrix, { left: 0, top: 0, right: width, bottom: height });
  const fonts = new Map<string, PdfFont>();
  const saved: GraphicsState[] = [];
  const hiddenSections: boolean[] = [];
  let state = fresh();
  /** For each open section of marked content: where its glyphs start, and the text that they stand for. */
  const sections: { start: number; text?: string }[] = [];
  let field: (Field & { start: number }) | undefined;
  let clipRule: number | undefined;

  const placed = ([left = 0, top = 0, right = 0, bottom = 0]: number[], matrix = state.matrix): Rect =>
    transformRect({ left, top, right, bottom }, matrix);
  const clipTo = (bounds: number[], matrix = state.matrix): void => {
    state.clip = intersection(state.clip, placed(bounds, matrix));
  };
  const setFont = async (id: string, size: number): Promise<void> => {
    state.font = fonts.get(id) ?? (await loadFont(page, id));
    state.fontSize = size;
    fonts.set(id, state.font);
  };

  for (let at = 0; at < fnArray.length; at++) {
    const operator = fnArray[at] as number;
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
        state.groupAlpha *= state.fillAlpha;
        Object.assign(state, { fillAlpha: 1, strokeAlpha: 1, effects: { ofGroup: isBlended(state) } });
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
      case OPS.beginAnnotation: {
        state = fresh();
        const own = fields.get(args[0]);
        field = own && { ...own, start: drawing.glyphs.length };
        if (own && isTickBox(own)) drawing.tickBoxes.push({ ...placed(own.rect), isTicked: isTicked(own) });
        hiddenSections.push(isTickBox(own));
        state.matrix = compose(compose(state.matrix, args[2]), args[3]);
        break;
      }
      case OPS.endAnnotation:
        hiddenSections.pop();
        if (field) markValue(drawing.glyphs.slice(field.start), field);
        field = undefined;
        break;
      case OPS.setFillColorN:
        state.fill = 'pattern';
        break;
      case OPS.setStrokeColorN:
        state.stroke = 'pattern';
        break;
      case OPS.setGState:
        for (const [key, value] of args[0]) {
          if (key === 'Font') await setFont(value[0], value[1]);
          else if (key === 'SMask' || key === 'TR' || key === 'BM')
            state.effects = { ...state.effects, [key]: Boolean(value) && value !== 'source-over' };
          else if (key === 'LW') state.lineWidth = value;
          else if (key === 'ca') state.fillAlpha = value;
          else if (key === 'CA') state.strokeAlpha = value;
        }
        break;
      case OPS.beginMarkedContent:
      case OPS.beginMarkedContentProps:
        hiddenSections.push(!target || (args[0] === 'OC' && !optionalContent.isVisible(args[1])));
        sections.push({ start: drawing.glyphs.length, text: args[2] });
        break;
      case OPS.endMarkedContent: {
        const section = sections.pop();
        if (section) hiddenSections.pop();
        if (section?.text)
          drawing.glyphs.push(...withActualText(drawing.glyphs.splice(section.start), section.text));
        break;
      }
      case OPS.clip:
      case OPS.eoClip:
        clipRule = operator;
        break;
      case OPS.constructPath: {
        const [paint, [steps], bounds] = args;
        const [{ matrix }, fill, stroke] = [state, fills.has(paint), strokes.has(paint)];
        if (target && steps && (fill || stroke)) {
          // A field's frame is no rule of the page.
          if (!field) paintPath(state, steps, { fill, stroke }, target);
          if (fill)
            addFill(target, state, placed(bounds), at, { steps, matrix, isEvenOdd: evenOddFills.has(paint) });
          if (stroke) addStroke(target, state, placed(bounds), at);
        }
        if (clipRule && steps && bounds) {
          clipTo(bounds);
          state.clipPaths = [...state.clipPaths, { steps, matrix, isEvenOdd: clipRule === OPS.eoClip }];
        }
        clipRule = undefined;
        break;
      }
      case OPS.paintImageXObject:
        if (target) addPicture(target, state, args[1] * args[2], at, args[3]);
        break;
      case OPS.paintImageMaskXObject:
      case OPS.paintInlineImageXObject:
        if (target) addPicture(target, state, args[0].width * args[0].height, at, true);
        break;
      case OPS.paintSolidColorImageMask:
        target?.shapes.push({ ...transformRect(unitSquare, state.matrix), colour: state.fill });
        if (target) addPaint(target, state, transformRect(unitSquare, state.matrix), { order: at });
        break;
      case OPS.shadingFill:
        if (target) addPaint(target, state, state.clip, { order: at });
        break;
      case OPS.setFont:
        await setFont(args[0], args[1]);
        break;
      case OPS.showText:
        showText(state, args[0], at, target?.glyphs ?? []);
        break;
      default:
        positionText(state, operator, args);
    }
  }
  return drawing;
}
