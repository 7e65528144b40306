import type { GreyPicture, Rect } from '../../documents/ink.ts';
import { areaOf, heightOf, widthOf } from '../../geometry/rect.ts';
import { sum } from '../statistics.ts';
import { type Blob, blobsOf, openingsOf, runsBetween } from './blobs.ts';
import { flatShades, type Shade } from './shades.ts';

/** An area of one flat shade that text may stand on: a sidebar, a button, a table's header. */
interface Panel {
  body: Blob;
  shade: number;
  /** The holes in it that are text, and not something with a background of its own. */
  marks: Blob[];
  isRectangle: boolean;
}

const minSide = 11;
const bandCover = 0.35;

/**
 * Repaints, in place, every panel as paper with dark text on it. Returns the rectangular ones, whose edges
 * bound table cells as drawn lines do.
 */
export function flattenPanels(picture: GreyPicture): Rect[] {
  const [commonest, ...others] = flatShades(picture);
  const paper = commonest?.level ?? 255;
  const panels = others.flatMap((shade) => panelsOfShade(picture, shade));
  if (panels.length === 0) return [];
  const { width, height, pixels } = picture;
  const original = pixels.slice();
  // Outer panels first, so that a button is painted over its toolbar.
  for (const { body, shade, marks } of panels.sort((a, b) => areaOf(b.body) - areaOf(a.body))) {
    const darkestBlend = Math.min(shade, paper) - 8;
    // A pixel more all round takes the soft edge, which at rounded corners would read as marks.
    for (const { y, left, right } of body.runs) {
      for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
        for (
          let at = row * width + Math.max(0, left - 1), end = row * width + Math.min(width, right + 1);
          at < end;
          at++
        ) {
          // Anything darker than both shades is a line or a letter.
          if ((original[at] as number) >= darkestBlend) pixels[at] = paper;
        }
      }
      pixels.fill(paper, y * width + left, y * width + right);
    }
    for (const { y, left, right } of marks.flatMap(({ runs }) => runs)) {
      for (let at = y * width + left; at < y * width + right; at++)
        pixels[at] = Math.max(0, paper - Math.abs((original[at] as number) - shade));
    }
  }
  return panels.filter(({ isRectangle }) => isRectangle).map(({ body }) => body);
}

function panelsOfShade(picture: GreyPicture, { level, tolerance, isExact }: Shade): Panel[] {
  // Only an exact shade can be a backdrop of any shape; otherwise it may be a shadow.
  const pictureArea = isExact ? picture.width * picture.height : Infinity;
  const isLarge = (blob: Blob): boolean => widthOf(blob) >= minSide * 1.4 && heightOf(blob) >= minSide;
  return blobsOf(runsBetween(picture, level - tolerance, level + tolerance))
    .filter(isLarge)
    .flatMap((blob) => {
      const whole =
        blob.area > areaOf(blob) * 0.4 || areaOf(blob) > pictureArea / 2
          ? asPanel(blob, level, pictureArea)
          : undefined;
      return (
        whole ??
        bandsOf(blob)
          .filter(isLarge)
          .flatMap((band) => asPanel(band, level, Infinity) ?? [])
      );
    });
}

function asPanel(body: Blob, shade: number, pictureArea: number): Panel | undefined {
  const { holes, notches, corners } = openingsOf(body);
  const isContent = (hole: Blob): boolean =>
    Math.min(widthOf(hole), heightOf(hole)) > 40 && hole.area > areaOf(hole) * 0.85;
  const marks = holes.filter((hole) => !isContent(hole) && hole.area < body.area);
  const enclosed = sum(holes.map(({ area }) => area));
  const isRectangle = body.area + enclosed > areaOf(body) * 0.86;
  const hasCorners = body.area + enclosed > areaOf(body) * 0.98;
  const aspect = widthOf(body) / heightOf(body);
  // A bold B is a rectangle with holes too, and so is a table's grid.
  const isLabel =
    isRectangle &&
    enclosed < body.area &&
    (marks.length >= (hasCorners ? 1 : 3) || aspect >= (marks.length > 0 ? 1.6 : 3));
  const isBackdrop =
    body.area > pictureArea * 0.12 && (marks.length >= 5 || Math.min(widthOf(body), heightOf(body)) > 400);
  const isThick = body.area > body.runs.length * 12;
  if (!isLabel && !(isBackdrop && isThick)) return undefined;
  // A selection has no margin, so its first and last letters touch its edge.
  const [top] = body.runs;
  const isSelection = top?.left === body.left && top.right === body.right;
  const touching = [...notches, ...(isSelection ? corners : [])].filter(
    (gap) =>
      isRectangle &&
      (isSelection && (gap.left === body.left || gap.right === body.right)
        ? heightOf(gap) < heightOf(body) && widthOf(gap) < heightOf(body) * 3 && heightOf(gap) < 60
        : Math.min(widthOf(gap), heightOf(gap)) > 2 && gap.area < areaOf(gap) * 0.8),
  );
  return { body, shade, marks: [...marks, ...touching], isRectangle };
}

/** A dark header row is often one piece with its table's lines. These are the stretches of well-covered rows. */
function bandsOf(blob: Blob): Blob[] {
  if (widthOf(blob) < minSide * 8) return [];
  const cover = new Uint32Array(heightOf(blob));
  for (const { y, left, right } of blob.runs) (cover[y - blob.top] as number) += right - left;
  const covered = blob.runs.filter(({ y }) => (cover[y - blob.top] as number) > widthOf(blob) * bandCover);
  return covered.length < blob.runs.length ? blobsOf(covered) : [];
}

export function outlineOf({ left, top, right, bottom }: Rect): Rect[] {
  return [
    { left, top, right, bottom: top + 1 },
    { left, top: bottom - 1, right, bottom },
    { left, top, right: left + 1, bottom },
    { left: right - 1, top, right, bottom },
  ];
}
