// Decides which of the glyphs that a page draws it also shows.
import { count, runsOf, sum } from '../collections.ts';
import { areaOf } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { channelsOf, type Drawing, type Glyph, middleOf, type Paint, pageColour } from './drawing.ts';

/** Of 255, in the channel that differs most. */
const minContrast = 6;
/** Pictures over this share of the page may be a scan, with its text painted before it. */
const scanShare = 0.5;
/** In ems above the baseline. Paint hides a glyph when it covers both, which a stroke through it does not. */
const sampleHeights = [0.08, 0.55];

/**
 * Leaves out glyphs that have no ink, have the colour of their background, or are painted over. Those of a scan's
 * OCR layer stay, marked as invisible: they lie on a picture that has more hidden text than visible text.
 */
export function shownGlyphs({ glyphs, paints, width, height }: Drawing): Glyph[] {
  const near = createSpatialIndex(paints);
  const mayBeScan =
    sum(paints, (paint) => (paint.isPicture ? areaOf(paint) : 0)) >= width * height * scanShare;
  const onPictures = new Map<Glyph, Paint>();
  const hidden = new Set<Glyph>();
  let symbols: Glyph[] | undefined;

  for (const glyph of glyphs) {
    const [x, y] = middleOf(glyph);
    let under: Paint | undefined;
    let cover: Paint | undefined;
    let picture: Paint | undefined;
    for (const paint of near({ left: x, right: x, top: y, bottom: y })) {
      if (!paint.contains(x, y)) continue;
      if (paint.isPicture) picture = paint;
      if (paint.order < glyph.order) under = paint.order > (under?.order ?? -1) ? paint : under;
      else if (paint.isOpaque && spans(paint, glyph))
        cover = paint.order > (cover?.order ?? -1) ? paint : cover;
    }
    if (picture && (!cover || (cover.isPicture && mayBeScan))) onPictures.set(glyph, picture);
    if (cover || glyph.invisible) hidden.add(glyph);
    else if (blendsIn(glyph, under ? under.colour : pageColour) && (!under || spans(under, glyph))) {
      // A white digit may stand on a black disc that is itself a glyph.
      symbols ??= glyphs.filter(({ text }) => /[■-◿⬛⬤█\p{Co}]/u.test(text));
      if (!symbols.some((symbol) => liesOn(glyph, symbol))) hidden.add(glyph);
    }
  }
  if (hidden.size === 0) return glyphs;

  const isOcrLayer = new Map(
    [...Map.groupBy(onPictures.keys(), (glyph) => onPictures.get(glyph))].map(([picture, own]) => [
      picture,
      count(own, (glyph) => hidden.has(glyph)) * 2 > own.length,
    ]),
  );
  const isGone = (glyph: Glyph): boolean => hidden.has(glyph) && !isOcrLayer.get(onPictures.get(glyph));
  return runsOf(glyphs, isNextOnLine).flatMap((run) => {
    const shown: Glyph[] = [];
    let isAfterHidden = false;
    for (const glyph of run) {
      if (isGone(glyph)) isAfterHidden = shown.length > 0;
      else if (hidden.has(glyph)) shown.push({ ...glyph, invisible: true });
      else {
        shown.push(isAfterHidden ? { ...glyph, isAfterHidden } : glyph);
        isAfterHidden &&= glyph.text === ' ';
      }
    }
    return shown;
  });
}

const spans = (paint: Paint, glyph: Glyph): boolean =>
  sampleHeights.every((height) => paint.contains(...middleOf(glyph, height)));

const isNextOnLine = (glyph: Glyph, { x, y, advance, size }: Glyph): boolean =>
  Math.hypot(glyph.x - x, glyph.y - y) < advance + size / 2;

function blendsIn({ colour, opacity }: Glyph, background?: string): boolean {
  if (!colour || !background) return false;
  if (colour === '#000000' && background === pageColour) return 255 * opacity < minContrast;
  const behind = channelsOf(background);
  return channelsOf(colour).every((value, at) => Math.abs(value - (behind[at] ?? 0)) * opacity < minContrast);
}

function liesOn(glyph: Glyph, symbol: Glyph): boolean {
  const [[x, y], [symbolX, symbolY]] = [middleOf(glyph), middleOf(symbol)];
  return symbol.colour !== glyph.colour && Math.hypot(x - symbolX, y - symbolY) < symbol.size / 2;
}
