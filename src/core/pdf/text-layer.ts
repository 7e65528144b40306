import { minBy } from '../collections.ts';
import type { Block, Rotation } from '../documents/document.ts';
import type { InkWord, PageInk, Rect } from '../documents/ink.ts';
import { centreX, centreY, containsCentre, expand, heightOf, rectOf } from '../geometry/rect.ts';
import { blockOf, draftOf } from '../layout/draft.ts';
import { fragmentOf, linesOf } from '../layout/fragment.ts';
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
import { type Drawing, directionOf, type Glyph } from './drawing.ts';
import { garbledFonts } from './garbled-fonts.ts';
import { visibleRules } from './rules.ts';
import { withTickBoxes } from './tick-boxes.ts';
import { shownGlyphs } from './visibility.ts';
import { watermarksAmong } from './watermarks.ts';
import { type LayerWord, wordsOf } from './words.ts';

/** Words that run in a different direction from the page, in coordinates rotated to make them upright. */
interface RotatedText {
  words: LayerWord[];
  toPage: Matrix;
}

/** The usable part of a page's text layer, rotated so that most of it is upright. */
export interface TextLayer extends PageInk {
  words: LayerWord[];
  rotated: RotatedText[];
  /** The clockwise rotation from the page as displayed. */
  turn: Rotation;
  /** The areas of glyphs that do not map to the right characters. */
  garbled: Rect[];
  /** The upright words of those glyphs that are in Arabic or an Indic script, and so only partly wrong. */
  misspelled: LayerWord[];
  watermarks: RotatedText[];
}

/** Builds a page's text layer from what the page shows. */
export function layerOf(drawing: Drawing): TextLayer {
  const shown = shownGlyphs(drawing);
  const watermarks = watermarksAmong(shown);
  const body = shown.filter((glyph) => !watermarks.has(glyph));
  const directions = [...Map.groupBy(body, directionOf)];
  const square = directions.filter(([angle, glyphs]) => angle % 90 === 0 && !glyphs[0]?.vertical);
  const [main = 0, mainGlyphs = []] = minBy(square, ([, glyphs]) => -glyphs.length) ?? [];
  const turn = (mainGlyphs.length * 2 > body.length ? (360 - main) % 360 : 0) as Rotation;
  const upright = pageRotationMatrix(turn, drawing.width, drawing.height);
  const [width, height] = turn % 180 ? [drawing.height, drawing.width] : [drawing.width, drawing.height];
  const rules = visibleRules(drawing.shapes).map((rule) => transformRect(rule, upright));
  const levelled = ([direction, glyphs]: [number, Glyph[]]): RotatedText & { level: Glyph[] } => {
    const angle = (((direction + turn) % 360) * Math.PI) / 180;
    const placed = turn === 0 ? glyphs : transformGlyphs(glyphs, upright);
    const level = angle === 0 ? placed : transformGlyphs(placed, rotationMatrix(-angle));
    return { words: wordsOf(level), toPage: angle === 0 ? identity : rotationMatrix(angle), level };
  };
  const layer: TextLayer = {
    width,
    height,
    turn,
    rules,
    words: [],
    rotated: [],
    garbled: [],
    misspelled: [],
    watermarks: [...Map.groupBy(watermarks, ({ angle }) => angle)].map(levelled),
  };

  const groups = directions.map(levelled);
  const garbled = garbledFonts(
    body,
    groups.flatMap((group) => group.words),
  );
  for (const { words, toPage, level } of groups) {
    const isUsable = ({ font }: LayerWord): boolean => !font || !garbled.has(font);
    const usable = words.filter(isUsable);
    if (toPage === identity) {
      layer.words = usable;
      layer.misspelled = words.filter((word) => !isUsable(word) && word.isMisspelled !== undefined);
    } else if (usable.length > 0) layer.rotated.push({ words: usable, toPage });
    for (const { font, x, y, size, advance } of garbled.size > 0 ? level : [])
      if (garbled.has(font))
        layer.garbled.push(
          transformRect({ left: x, right: x + advance, top: y - size, bottom: y + size / 4 }, toPage),
        );
  }
  const turned = <Item extends Rect>(items: Item[]): Item[] =>
    items.map((item) => ({ ...item, ...transformRect(item, upright) }));
  const words = withTickBoxes(layer.words, {
    tickBoxes: turned(drawing.tickBoxes),
    squares: turned(drawing.squares),
    strokes: turned(drawing.strokes),
  });
  return { ...layer, words: [...words, ...bulletsAmong(turned(drawing.dots), words)] };
}

function transformGlyphs(glyphs: Glyph[], [a, b, c, d, e, f]: Matrix): Glyph[] {
  return glyphs.map((glyph) => ({
    ...glyph,
    x: a * glyph.x + c * glyph.y + e,
    y: b * glyph.x + d * glyph.y + f,
  }));
}

/** Returns the page areas covered by the layer's words, including rotated ones. */
export function coveredBy(layer: TextLayer): Rect[] {
  return [
    ...layer.words,
    ...layer.rotated.flatMap(({ words, toPage }) => words.map((word) => transformRect(word, toPage))),
  ];
}

/**
 * Lays out a text layer. Rotated text comes last, except for rotated table headings, which go into their
 * cells.
 */
export function layOutLayer(layer: TextLayer, ink: PageInk = layer): Block[] {
  const blocks = layOut(ink);
  const tables = blocks.filter((block) => block.type === 'table').map((block) => rectOf(block.bbox));
  const inTables: InkWord[] = [];
  const rotated = layer.rotated.flatMap(({ words, toPage }) =>
    layOut({ width: ink.width, height: ink.height, words, rules: [] }).flatMap((block) => {
      const isInTable = (word: Rect): boolean =>
        tables.some((table) => containsCentre(table, transformRect(word, toPage)));
      // A stamp across the table is no heading of it.
      const isOverText = (): boolean =>
        block.lines.some(({ bbox }) => {
          const area = transformRect(rectOf(bbox), toPage);
          return ink.words.some((word) => containsCentre(area, word));
        });
      if (!isInTable(rectOf(block.bbox)) || isOverText()) return [transformBlock(block, toPage, ink)];
      for (const { text, bbox } of block.lines) inTables.push(placeholderWord(text, rectOf(bbox), toPage));
      return [];
    }),
  );
  return [
    ...(inTables.length > 0 ? layOut({ ...ink, words: [...ink.words, ...inTables] }) : blocks),
    ...rotated,
  ];
}

/** A page's watermarks, which follow its text. */
export function layOutWatermarks(layer: TextLayer): Block[] {
  return layer.watermarks.flatMap(({ words, toPage }) =>
    linesOf(words).map((line) => {
      const fragment = fragmentOf(line);
      const block = blockOf(draftOf('paragraph', fragment.text, [fragment]));
      return { ...transformBlock(block, toPage, layer), isWatermark: true };
    }),
  );
}

/** Represents a rotated line as an upright word, one em square, at its centre. */
function placeholderWord(text: string, line: Rect, toPage: Matrix): InkWord {
  const place = transformRect(line, toPage);
  const [x, y] = [centreX(place), centreY(place)];
  return { text, confidence: 1, ...expand({ left: x, right: x, top: y, bottom: y }, heightOf(line) / 2) };
}
