import { minBy } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import { centreY, containsCentre, expand, heightOf, overlapX, widthOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import type { Drawing, TickBox } from './drawing.ts';
import type { LayerWord } from './words.ts';

/** In sides of the box: how far away the label of a drawn box may be, and the line that any box belongs to. */
const [labelReach, lineReach] = [1.5, 30];
/** In ems of its label. */
const minSide = 0.6;
/** A page with more small squares is a chart. */
const maxSquares = 300;
const tickMark = /^[xX×✓✔✕✖✗✘]$/;
const printedBox = /^[☐-☒□❏❑○◯\p{Co}]$/u;

/** Adds ☐ or ☒ for each box of a form's fields, and for each small square or circle that is drawn beside a word. */
export function withTickBoxes(
  words: LayerWord[],
  { tickBoxes, squares, strokes }: Pick<Drawing, 'tickBoxes' | 'squares' | 'strokes'>,
): LayerWord[] {
  const drawn = squares.length > maxSquares ? [] : squares;
  if (tickBoxes.length + drawn.length === 0) return words;
  const [near, strokesNear] = [createSpatialIndex(words), createSpatialIndex(strokes)];
  const wordsIn = (box: Rect): LayerWord[] => near(box).filter((word) => containsCentre(box, word));
  const labelOf = (box: Rect, reach: number): LayerWord | undefined =>
    minBy(
      near(expand(box, widthOf(box) * reach, -heightOf(box) / 4)).filter(
        (word) => !containsCentre(box, word),
      ),
      (word) => -overlapX(word, box),
    );
  const boxes: TickBox[] = [...tickBoxes];
  for (const square of drawn) {
    const inside = wordsIn(square);
    const label = labelOf(square, labelReach);
    if (!label || !/\p{L}/u.test(label.text) || boxes.some((box) => containsCentre(box, square))) continue;
    const isDotted = (dot: (typeof drawn)[number]): boolean =>
      dot.isColoured && containsCentre(square, dot) && widthOf(dot) < widthOf(square) * 0.9;
    const isTicked =
      inside.length > 0 ||
      strokesNear(square).some((mark) => containsCentre(square, mark)) ||
      (!square.isColoured && drawn.some(isDotted));
    // Without a tick, a coloured one is a bullet or the key of a chart, and so is a small one.
    const isBox = (isTicked || !square.isColoured) && widthOf(square) > heightOf(label) * minSide;
    if (isBox && inside.every(({ text }) => tickMark.test(text))) boxes.push({ ...square, isTicked });
  }
  const replaced = new Set(
    boxes.flatMap(wordsIn).filter(({ text }) => tickMark.test(text) || printedBox.test(text)),
  );
  const ticks = boxes.map((box): LayerWord => {
    const label = labelOf(box, lineReach);
    const { top, bottom } = label && Math.abs(centreY(label) - centreY(box)) < heightOf(box) ? label : box;
    const text = box.isTicked ? '☒' : '☐';
    return { text, left: box.left, right: box.right, top, bottom, confidence: 1, isField: true };
  });
  return [...words.filter((word) => !replaced.has(word)), ...ticks];
}
