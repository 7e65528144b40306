import { OPS } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { compose, identity, type Matrix } from '#core/layout/transform.ts';
import type { Glyph } from '#core/pdf/drawing.ts';
import type { GraphicsState } from './graphics-state.ts';

/** A glyph of pdf.js, or a step backwards in thousandths of an em. */
export type Shown = number | { unicode: string; width: number; isSpace: boolean; vmetric?: number[] };

const invisibleModes = [3, 7];
/** In ems. Wider character spacing is how some writers jump between words or table cells. */
const widestTracking = 0.4;
const largestKern = 100;
/** In points. Far off any page, and short of where numbers are too coarse to count with. */
const farthest = 1e8;
/** How far a baseline lies from the middle of its letters, in ems. */
const baselineToMiddle = 0.3;

/** Follows the operators that move the pen, and ignores any other. */
export function positionText(state: GraphicsState, operator: number, args: [number & Matrix, number]): void {
  if (operator === OPS.beginText || operator === OPS.setTextMatrix) {
    state.lineMatrix = operator === OPS.beginText ? identity : args[0];
    state.travelled = 0;
  } else if (operator === OPS.moveText || operator === OPS.setLeadingMoveText) {
    if (operator === OPS.setLeadingMoveText) state.leading = -args[1];
    moveLine(state, args[0], args[1]);
  } else if (operator === OPS.nextLine) moveLine(state, 0, -state.leading);
  else if (operator === OPS.setHScale) state.stretch = args[0] / 100;
}

function moveLine(state: GraphicsState, x: number, y: number): void {
  state.lineMatrix = compose(state.lineMatrix, [1, 0, 0, 1, x, y]);
  state.travelled = 0;
}

/** Places the glyphs of one text operator, and moves the pen past them. */
export function showText(state: GraphicsState, shown: Shown[], glyphs: Glyph[]): void {
  const { face, fontSize, characterSpacing, clip } = state;
  if (!face) return;
  const { vertical } = face;
  const [a, b, c, d, e, f] = compose(state.matrix, state.lineMatrix);
  const [alongX, alongY] = vertical ? [-c, -d] : [a * state.stretch, b * state.stretch];
  const scale = Math.hypot(alongX, alongY);
  const size = Math.abs((fontSize * face.em * (a * d - b * c)) / (vertical ? scale : Math.hypot(a, b)));
  const forwards = Math.sign(fontSize * face.unit);
  const angle = (Math.round((Math.atan2(alongY * forwards, alongX * forwards) * 180) / Math.PI) + 360) % 360;
  const aside = vertical ? -baselineToMiddle * fontSize : state.rise;
  const [startX, startY] = vertical ? [e + a * aside, f + b * aside] : [e + c * aside, f + d * aside];
  const spacing = characterSpacing * scale;
  const isTracked =
    spacing > 0 &&
    spacing < size * widestTracking &&
    shown.length > 2 &&
    shown.every((item) => typeof item !== 'number' || item < largestKern);
  const invisible = invisibleModes.includes(state.textMode) || state.fillAlpha === 0;
  const slack = size / 2;

  for (const item of shown) {
    if (typeof item === 'number') {
      state.travelled -= ((vertical ? -item : item) * fontSize) / 1000;
      continue;
    }
    const width = (vertical && item.vmetric?.[0] ? -item.vmetric[0] : item.width) * face.unit * fontSize;
    const x = startX + alongX * state.travelled;
    const y = startY + alongY * state.travelled;
    const advance = Math.abs(width) * scale;
    const clipped =
      x < clip.left - slack || x > clip.right + slack || y < clip.top - slack || y > clip.bottom + slack;
    const tracking = isTracked ? spacing : 0;
    if (size > 0 && Math.abs(x) + Math.abs(y) + size + advance < farthest)
      glyphs.push({
        text: item.unicode,
        x,
        y,
        angle,
        advance,
        size,
        tracking,
        font: face,
        invisible,
        clipped,
        vertical,
      });
    state.travelled +=
      width + (characterSpacing + (item.isSpace ? state.wordSpacing : 0)) * (vertical ? -1 : 1);
  }
}
