import { minBy } from '../collections.ts';
import type { Block, Rotation } from '../documents/document.ts';
import type { InkWord, PageInk, Rect } from '../documents/ink.ts';
import { centreX, centreY, expand, heightOf, holdsCentre, rectOf } from '../geometry/rect.ts';
import { layOut } from '../layout/page.ts';
import {
  identity,
  type Matrix,
  pageRotationMatrix,
  rotationMatrix,
  transformBlock,
  transformRect,
} from '../layout/transform.ts';
import { bulletsAmong } from './bullets.ts';
import type { Drawing, Glyph } from './drawing.ts';
import { visibleRules } from './rules.ts';
import { garbledFonts } from './soundness.ts';
import { type LayerWord, wordsOf } from './words.ts';

/** Words that run in another direction than the page, placed as if it were turned to suit them. */
interface Aside {
  words: LayerWord[];
  toPage: Matrix;
}

/** The sound part of a page's text, turned so that most of it stands upright. */
export interface Layer extends PageInk {
  words: LayerWord[];
  asides: Aside[];
  /** The clockwise turn from the page as displayed. */
  turn: Rotation;
  /** Where words show whose characters are not known. */
  garbled: Rect[];
}

/** The layer of a crooked scan slopes with it, in degrees. */
const steepestSlope = 10;

function directionOf({ angle }: Glyph): number {
  const square = Math.round(angle / 90) * 90;
  return Math.abs(angle - square) <= steepestSlope ? square % 360 : angle;
}

export function layerOf(drawing: Drawing): Layer {
  const directions = [...Map.groupBy(drawing.glyphs, directionOf)];
  const square = directions.filter(([angle, glyphs]) => angle % 90 === 0 && !glyphs[0]?.vertical);
  const [main = 0, mainGlyphs = []] = minBy(square, ([, glyphs]) => -glyphs.length) ?? [];
  const turn = (mainGlyphs.length * 2 > drawing.glyphs.length ? (360 - main) % 360 : 0) as Rotation;
  const upright = pageRotationMatrix(turn, drawing.width, drawing.height);
  const [width, height] = turn % 180 ? [drawing.height, drawing.width] : [drawing.width, drawing.height];
  const rules = visibleRules(drawing.shapes).map((rule) => transformRect(rule, upright));
  const layer: Layer = { width, height, turn, rules, words: [], asides: [], garbled: [] };

  const groups = directions.map(([direction, glyphs]) => {
    const angle = (((direction + turn) % 360) * Math.PI) / 180;
    const placed = turn === 0 ? glyphs : moved(glyphs, upright);
    const level = angle === 0 ? placed : moved(placed, rotationMatrix(-angle));
    return { words: wordsOf(level), toPage: angle === 0 ? identity : rotationMatrix(angle), level };
  });
  const garbled = garbledFonts(
    drawing.glyphs,
    groups.flatMap((group) => group.words),
  );
  for (const { words, toPage, level } of groups) {
    const sound = words.filter((word) => !garbled.has(word.font));
    if (toPage === identity)
      layer.words = [
        ...sound,
        ...bulletsAmong(
          drawing.dots.map((dot) => transformRect(dot, upright)),
          sound,
        ),
      ];
    else if (sound.length > 0) layer.asides.push({ words: sound, toPage });
    for (const { font, x, y, size, advance } of garbled.size > 0 ? level : [])
      if (garbled.has(font))
        layer.garbled.push(
          transformRect({ left: x, right: x + advance, top: y - size, bottom: y + size / 4 }, toPage),
        );
  }
  return layer;
}

function moved(glyphs: Glyph[], [a, b, c, d, e, f]: Matrix): Glyph[] {
  return glyphs.map((glyph) => ({
    ...glyph,
    x: a * glyph.x + c * glyph.y + e,
    y: b * glyph.x + d * glyph.y + f,
  }));
}

/** Where the layer's words stand on the page, whichever way they run. */
export function coveredBy(layer: Layer): Rect[] {
  return [
    ...layer.words,
    ...layer.asides.flatMap(({ words, toPage }) => words.map((word) => transformRect(word, toPage))),
  ];
}

/** Sideways text follows the rest, except for the turned headings of a table, which go into their cells. */
export function layOutLayer(layer: Layer, ink: PageInk = layer): Block[] {
  const blocks = layOut(ink);
  const tables = blocks.filter((block) => block.type === 'table').map((block) => rectOf(block.bbox));
  const inTables: InkWord[] = [];
  const asides = layer.asides.flatMap(({ words, toPage }) =>
    layOut({ width: ink.width, height: ink.height, words, rules: [] }).flatMap((block) => {
      const isInTable = (word: Rect): boolean =>
        tables.some((table) => holdsCentre(table, transformRect(word, toPage)));
      if (!isInTable(rectOf(block.bbox))) return [transformBlock(block, toPage, ink)];
      for (const { text, bbox } of block.lines) inTables.push(standIn(text, rectOf(bbox), toPage));
      return [];
    }),
  );
  return [
    ...(inTables.length > 0 ? layOut({ ...ink, words: [...ink.words, ...inTables] }) : blocks),
    ...asides,
  ];
}

/** An upright word, one em square, in the middle of a turned line. */
function standIn(text: string, line: Rect, toPage: Matrix): InkWord {
  const place = transformRect(line, toPage);
  const [x, y] = [centreX(place), centreY(place)];
  return { text, confidence: 1, ...expand({ left: x, right: x, top: y, bottom: y }, heightOf(line) / 2) };
}
