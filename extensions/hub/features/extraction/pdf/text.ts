import { expand } from '#core/geometry/rect.ts';
import { compose, identity, type Matrix } from '#core/layout/transform.ts';
import { type Glyph, middleOf } from '#core/pdf/drawing.ts';
import { type GraphicsState, isBlended } from './graphics-state.ts';
import { OPS } from './pdfjs.ts';

/** A glyph of pdf.js, or a step backwards in thousandths of an em. */
export type TextItem = number | { unicode: string; width: number; isSpace: boolean; vmetric?: number[] };

/** The text rendering modes that fill the letters, and those that outline them. Mode 7 has them filled by what follows. */
const fillModes = [0, 2, 4, 6, 7];
const strokeModes = [1, 2, 5, 6];
const firstClipMode = 4;
/** In ems. Wider character spacing is how some writers jump between words or table cells. */
const widestTracking = 0.4;
const largestKern = 100;
/** In points. Far off any page, and short of where numbers are too coarse to count with. */
const farthest = 1e8;
/** How far a baseline lies from the middle of its letters, in ems. */
const baselineToMiddle = 0.3;

/** Follows the operators that change the text position, and ignores any other. */
export function positionText(state: GraphicsState, operator: number, args: [number & Matrix, number]): void {
  if (operator === OPS.beginText || operator === OPS.setTextMatrix) {
    state.lineMatrix = operator === OPS.beginText ? identity : args[0];
    state.lineOffset = 0;
  } else if (operator === OPS.moveText || operator === OPS.setLeadingMoveText) {
    if (operator === OPS.setLeadingMoveText) state.leading = -args[1];
    moveLine(state, args[0], args[1]);
  } else if (operator === OPS.nextLine) moveLine(state, 0, -state.leading);
  else if (operator === OPS.setHScale) state.horizontalScale = args[0] / 100;
}

function moveLine(state: GraphicsState, x: number, y: number): void {
  state.lineMatrix = compose(state.lineMatrix, [1, 0, 0, 1, x, y]);
  state.lineOffset = 0;
}

/** Places the glyphs of one text operator that are not clipped away, and advances the text position past them. */
export function showText(state: GraphicsState, items: TextItem[], order: number, glyphs: Glyph[]): void {
  const { font, fontSize, characterSpacing, clip } = state;
  if (!font) return;
  const { vertical } = font;
  const [a, b, c, d, e, f] = compose(state.matrix, state.lineMatrix);
  const [alongX, alongY] = vertical ? [-c, -d] : [a * state.horizontalScale, b * state.horizontalScale];
  const scale = Math.hypot(alongX, alongY);
  const size = Math.abs((fontSize * font.em * (a * d - b * c)) / (vertical ? scale : Math.hypot(a, b)));
  const forwards = Math.sign(fontSize * font.unit);
  const angle = (Math.round((Math.atan2(alongY * forwards, alongX * forwards) * 180) / Math.PI) + 360) % 360;
  const aside = vertical ? -baselineToMiddle * fontSize : state.rise;
  const [startX, startY] = vertical ? [e + a * aside, f + b * aside] : [e + c * aside, f + d * aside];
  const spacing = characterSpacing * scale;
  const isTracked =
    spacing > 0 &&
    spacing < size * widestTracking &&
    items.length > 2 &&
    items.every((item) => typeof item !== 'number' || item < largestKern);
  const { colour, opacity } = inkOf(state);
  if (state.textMode >= firstClipMode) state.effects = { ...state.effects, textClip: true };
  const [upX, upY] = middleOf({ x: 0, y: 0, angle, advance: 0, size });
  // A line whose top or foot is cut off can still be read.
  const shown = expand(clip, Math.abs(upX) / 2, Math.abs(upY) / 2);

  for (const item of items) {
    if (typeof item === 'number') {
      state.lineOffset -= ((vertical ? -item : item) * fontSize) / 1000;
      continue;
    }
    const width = (vertical && item.vmetric?.[0] ? -item.vmetric[0] : item.width) * font.unit * fontSize;
    const x = startX + alongX * state.lineOffset;
    const y = startY + alongY * state.lineOffset;
    const advance = Math.abs(width) * scale;
    const middleX = x + (alongX * width) / 2 + upX;
    const middleY = y + (alongY * width) / 2 + upY;
    const isShown =
      middleX >= shown.left && middleX <= shown.right && middleY >= shown.top && middleY <= shown.bottom;
    const last = isShown ? undefined : glyphs.findLast((glyph) => glyph.text !== ' ');
    if (last?.order === order) last.isCut = true;
    const tracking = isTracked ? spacing : 0;
    if (isShown && size > 0 && Math.abs(x) + Math.abs(y) + size + advance < farthest)
      glyphs.push({
        text: item.unicode,
        x,
        y,
        angle,
        advance,
        size,
        tracking,
        font,
        invisible: opacity === 0,
        colour,
        opacity,
        order,
        vertical,
      });
    state.lineOffset +=
      width + (characterSpacing + (item.isSpace ? state.wordSpacing : 0)) * (vertical ? -1 : 1);
  }
}

function inkOf(state: GraphicsState): Pick<Glyph, 'colour' | 'opacity'> {
  const { textMode, fill, stroke } = state;
  const filled = fillModes.includes(textMode) ? state.fillAlpha : 0;
  const stroked = strokeModes.includes(textMode) ? state.strokeAlpha : 0;
  const colour = filled > 0 ? fill : stroke;
  const isPlain =
    colour !== 'pattern' && textMode !== 7 && !isBlended(state) && (stroked === 0 || colour === stroke);
  return { colour: isPlain ? colour : undefined, opacity: Math.max(filled, stroked) * state.groupAlpha };
}
