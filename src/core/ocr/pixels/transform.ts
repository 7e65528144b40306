import type { Rotation } from '../../documents/document.ts';
import type { GreyPicture, Rect } from '../../documents/ink.ts';

/** Turns clockwise. */
export function turned(picture: GreyPicture, rotation: Rotation): GreyPicture {
  const { width, height, pixels } = picture;
  if (rotation === 0) return picture;
  if (rotation === 180) return { width, height, pixels: pixels.slice().reverse() };
  const result = new Uint8Array(pixels.length);
  for (let y = 0; y < height; y++) {
    const [start, step] = rotation === 90 ? [height - 1 - y, height] : [(width - 1) * height + y, -height];
    for (let x = 0; x < width; x++) result[start + x * step] = pixels[y * width + x] as number;
  }
  return { width: height, height: width, pixels: result };
}

/** Levels lines that slope by `skew`, about the centre. What comes in from outside is 0. */
export function straightened({ width, height, pixels }: GreyPicture, skew: number): GreyPicture {
  const result = new Uint8Array(pixels.length);
  const [cos, sin] = [Math.cos(skew), Math.sin(skew)];
  const [centreX, centreY] = [(width - 1) / 2, (height - 1) / 2];
  for (let y = 0; y < height; y++) {
    let sourceX = centreX - centreX * cos - (y - centreY) * sin;
    let sourceY = centreY - centreX * sin + (y - centreY) * cos;
    for (let x = 0; x < width; x++, sourceX += cos, sourceY += sin) {
      if (sourceX < 0 || sourceY < 0 || sourceX >= width - 1 || sourceY >= height - 1) continue;
      const [column, row] = [sourceX | 0, sourceY | 0];
      const at = row * width + column;
      const a = pixels[at] as number;
      const b = pixels[at + 1] as number;
      const c = pixels[at + width] as number;
      const d = pixels[at + width + 1] as number;
      if ((a | b | c | d) === 0) continue;
      const upper = a + (b - a) * (sourceX - column);
      result[y * width + x] = upper + (c + (d - c) * (sourceX - column) - upper) * (sourceY - row) + 0.5;
    }
  }
  return { width, height, pixels: result };
}

/** A 3 by 3 binomial blur; the outermost pixels stay. */
export function blurred({ width, height, pixels }: GreyPicture): GreyPicture {
  const result = pixels.slice();
  const column = (at: number): number =>
    (pixels[at - width] as number) + 2 * (pixels[at] as number) + (pixels[at + width] as number);
  for (let y = 1; y < height - 1; y++) {
    let [before, here] = [column(y * width), column(y * width + 1)];
    for (let at = y * width + 1; at < (y + 1) * width - 1; at++) {
      const after = column(at + 1);
      result[at] = (before + 2 * here + after + 8) >> 4;
      before = here;
      here = after;
    }
  }
  return { width, height, pixels: result };
}

/** Replaces each pixel with the highest or the lowest within a square around it. */
export function spread(
  { width, height, pixels }: GreyPicture,
  radius: number,
  pick: (a: number, b: number) => number,
): GreyPicture {
  function along(
    source: Uint8Array,
    step: number,
    positionOf: (at: number) => number,
    length: number,
  ): Uint8Array {
    return source.map((own, at) => {
      let value = own;
      const position = positionOf(at);
      for (
        let offset = -Math.min(radius, position);
        offset <= Math.min(radius, length - 1 - position);
        offset++
      ) {
        value = pick(value, source[at + offset * step] as number);
      }
      return value;
    });
  }
  const across = along(pixels, 1, (at) => at % width, width);
  return { width, height, pixels: along(across, width, (at) => Math.floor(at / width), height) };
}

/** Clears an area and the soft edge around it. */
export function wipe(ink: GreyPicture, { left, top, right, bottom }: Rect): void {
  fill(ink, { left: left - 1, top: top - 1, right: right + 1, bottom: bottom + 1 }, 0);
}

/** `origin` is where the picture's corner lies in the rectangle's coordinates. */
export function fill(
  { width, height, pixels }: GreyPicture,
  rect: Rect,
  value: number,
  origin = { left: 0, top: 0 },
): void {
  const [left, right] = [Math.max(0, rect.left - origin.left), Math.min(width, rect.right - origin.left)];
  if (right <= left) return;
  for (let y = Math.max(0, rect.top - origin.top); y < Math.min(height, rect.bottom - origin.top); y++)
    pixels.fill(value, y * width + left, y * width + right);
}
