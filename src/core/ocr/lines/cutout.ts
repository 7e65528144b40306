import type { GreyPicture, Rect } from '../../documents/ink.ts';
import type { LinePicture } from '../decoding/line-picture.ts';
import type { Blob } from '../pixels/blobs.ts';
import type { InkMap } from '../pixels/ink.ts';
import { fill } from '../pixels/transform.ts';
import { baselineAt, type Phrase } from './metrics.ts';
import type { Row } from './rows.ts';

/** A row as the network will see it, and the way back to the page. */
export interface Cutout {
  line: LinePicture;
  /** Where each phrase starts in the line. */
  places: { phrase: Phrase; left: number; width: number; pageLeft: number }[];
}

export interface Surroundings {
  ink: InkMap;
  /** The blobs in an area that belong to some phrase. */
  claimedIn(area: Rect): Blob[];
  verticalRulesIn(area: Rect): Rect[];
}

// In ascents.
const [above, below] = [1.35, 0.55];
const phraseGap = 0.7;

/** Lays a row's phrases side by side on a level baseline, without the neighbouring rows' ascenders and descenders. */
export function cutOut({ phrases, ascent, grid, mayBeShort }: Row, page: Surroundings): Cutout {
  const baseline = Math.ceil(ascent * above);
  const height = baseline + Math.ceil(ascent * below);
  const margin = Math.ceil(grid ? grid.pitch * 0.75 : (ascent * phraseGap) / 2);
  let width = 0;
  const places = phrases.map((phrase) => {
    const place = {
      phrase,
      left: width,
      width: phrase.right - phrase.left + margin * 2,
      pageLeft: phrase.left - margin,
    };
    width += place.width;
    return place;
  });
  const line: LinePicture = {
    width,
    height,
    baseline,
    ascent,
    mayBeShort: mayBeShort && !grid,
    isPhotograph: page.ink.isPhotograph,
    pixels: new Uint8Array(width * height),
    inked: new Uint8Array(width),
    breaks: [],
    grids: [],
  };

  for (const { phrase, left, width: span, pageLeft } of places) {
    const ends = [baselineAt(phrase, pageLeft), baselineAt(phrase, pageLeft + span)];
    const top = Math.floor(Math.min(...ends)) - baseline;
    const area = {
      left: pageLeft,
      right: pageLeft + span,
      top,
      bottom: Math.ceil(Math.max(...ends)) - baseline + height,
    };
    const crop = cropWithout(page, area, phrase);
    for (let x = margin - 2; x < span - margin + 2; x++) {
      const shift = Math.round(baselineAt(phrase, pageLeft + x)) - baseline - top;
      for (let y = 0; y < height && x >= 0 && x < span; y++)
        line.pixels[y * width + left + x] = crop.pixels[(y + shift) * span + x] as number;
    }
    evenContrast(line, phrase, left - pageLeft);
    if (left > 0) line.breaks.push(left);
    for (const rule of page.verticalRulesIn({
      ...phrase,
      top: phrase.baseline - ascent / 2,
      bottom: phrase.baseline,
    })) {
      line.breaks.push(left - pageLeft + Math.round((rule.left + rule.right) / 2));
    }
    if (grid)
      line.grids.push({ left, right: left + span, pitch: grid.pitch, origin: grid.origin + left - pageLeft });
  }
  line.breaks.sort((a, b) => a - b);
  return { line, places };
}

function cropWithout({ ink, claimedIn }: Surroundings, area: Rect, phrase: Phrase): GreyPicture {
  const [width, height] = [area.right - area.left, area.bottom - area.top];
  const crop = { width, height, pixels: new Uint8Array(width * height) };
  const [from, to] = [Math.max(0, area.left), Math.min(ink.width, area.right)];
  const copy = (y: number, left: number, right: number): void =>
    crop.pixels.set(
      ink.pixels.subarray(y * ink.width + left, y * ink.width + right),
      (y - area.top) * width + left - area.left,
    );
  for (let y = Math.max(0, area.top); y < Math.min(ink.height, area.bottom); y++) copy(y, from, to);

  const own = new Set(phrase.blobs);
  const foreign = claimedIn(area).filter((blob) => !own.has(blob));
  for (const { runs } of foreign) {
    for (const { y, left, right } of runs)
      fill(crop, { left: left - 1, right: right + 1, top: y - 1, bottom: y + 2 }, 0, area);
  }
  for (const { runs } of foreign.length > 0 ? own : []) {
    for (const { y, left, right } of runs) if (y >= area.top && y < area.bottom) copy(y, left, right);
  }
  return crop;
}

/** Evens out the contrast from word to word, which syntax colouring and fading print both vary. */
function evenContrast(line: LinePicture, phrase: Phrase, offset: number): void {
  const { width, height, pixels, inked, ascent } = line;
  const [from, to] = [Math.max(0, phrase.left + offset - 2), Math.min(width, phrase.right + offset + 2)];
  const darkest = new Uint8Array(width);
  let overall = 1;
  for (let x = from; x < to; x++) {
    for (let y = 0; y < height; y++)
      darkest[x] = Math.max(darkest[x] as number, pixels[y * width + x] as number);
    overall = Math.max(overall, darkest[x] as number);
  }
  const reach = Math.ceil(ascent * 1.2);
  for (let x = from; x < to; x++) {
    let nearby = overall * 0.45;
    for (let other = Math.max(from, x - reach); other < Math.min(to, x + reach); other++)
      nearby = Math.max(nearby, darkest[other] as number);
    const gain = 255 / nearby;
    inked[x] = Number((darkest[x] as number) * gain > 90);
    if (nearby < 255)
      for (let y = 0; y < height; y++) pixels[y * width + x] = (pixels[y * width + x] as number) * gain;
  }
}
