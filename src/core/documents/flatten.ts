import type { GreyPicture } from './ink.ts';

const [opaque, minContrast, minInkShare] = [250, 48, 0.001];

/** Turns RGBA to grey, with transparency flattened onto a shade against which the ink shows. */
export function flatten(rgba: Uint8Array | Uint8ClampedArray, width: number, height: number): GreyPicture {
  const pixels = new Uint8Array(width * height);
  const solidShades = new Uint32Array(256);
  let [coverage, brightness] = [0, 0];
  for (let index = 0, at = 0; index < pixels.length; index++, at += 4) {
    const grey =
      ((rgba[at] as number) * 77 + (rgba[at + 1] as number) * 150 + (rgba[at + 2] as number) * 29) >> 8;
    const alpha = rgba[at + 3] as number;
    pixels[index] = grey;
    coverage += alpha;
    brightness += grey * alpha;
    if (alpha >= opaque) (solidShades[grey] as number)++;
  }
  if (coverage === pixels.length * 255) return { width, height, pixels };

  const backdrop = ownBackground(solidShades, pixels.length) ?? (brightness > coverage * 140 ? 0 : 255);
  for (let index = 0; index < pixels.length; index++) {
    const alpha = rgba[index * 4 + 3] as number;
    pixels[index] = ((pixels[index] as number) * alpha + backdrop * (255 - alpha) + 127) / 255;
  }
  return { width, height, pixels };
}

/** The background shade of a mostly opaque picture, such as a window with a shadow or round corners. */
function ownBackground(solidShades: Uint32Array, area: number): number | undefined {
  const background = solidShades.indexOf(Math.max(...solidShades));
  const ink = solidShades.reduce(
    (sum, count, shade) => (Math.abs(shade - background) > minContrast ? sum + count : sum),
    0,
  );
  return (solidShades[background] as number) > area * 0.4 && ink > area * minInkShare
    ? background
    : undefined;
}
