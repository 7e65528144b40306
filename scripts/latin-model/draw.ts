// Draws a training line as a screen, a scanner or a camera would show it, measured as imprecisely as OCR does.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, GlobalFonts } from '@napi-rs/canvas';
import type { LinePicture } from '#core/ocr/decoding/line-picture.ts';
import type { Random } from '../detection/random.ts';
import type { Token } from './text.ts';

export interface DrawnLine {
  line: LinePicture;
  label: string;
}

// The first icons of Font Awesome 4 and of Material Icons, by code point.
const iconRanges = [
  [0xf000, 0xf0b2],
  [0xe145, 0xe169],
  [0xe5c3, 0xe5d5],
  [0xe84d, 0xe8ff],
] as const;

/** `folder` has a folder of fonts for each script, and `common`, `proportional`, `monospace` and `icons`. */
export function createLineDrawer(
  folder: string,
  textFor: (isMonospaced: boolean) => () => Token,
  isReadable: (label: string) => boolean,
  { next, between: whole, pick }: Random,
): (lengthInAscents: number) => DrawnLine | undefined {
  let count = 0;
  const fonts = Object.fromEntries(
    readdirSync(folder).map((group) => [
      group,
      readdirSync(join(folder, group)).map((file) => {
        GlobalFonts.registerFromPath(join(folder, group, file), `font${++count}`);
        return `font${count}`;
      }),
    ]),
  );
  const fontIn = (group: string): string => pick(fonts[group] ?? []);
  const between = (low: number, high: number): number => low + next() * (high - low);
  const normal = (): number => (next() + next() + next() - 1.5) * 2;
  const whiteNoise = Float32Array.from({ length: 2 ** 20 }, () => next() - 0.5);

  function blur(values: Float32Array, step: number, sigma: number): void {
    for (let variance = sigma ** 2; variance > 0.01; variance -= 0.5) {
      const side = Math.min(0.25, variance / 2);
      const source = values.slice();
      for (let at = step; at < values.length - step; at++)
        values[at] =
          (source[at] as number) * (1 - side * 2) +
          ((source[at - step] as number) + (source[at + step] as number)) * side;
    }
  }

  function addNoise(ink: Float32Array, width: number, strength: number, sigma: number): void {
    const start = whole(0, whiteNoise.length - ink.length);
    const noise = whiteNoise.slice(start, start + ink.length);
    for (const step of [1, width]) blur(noise, step, sigma);
    for (let at = 0; at < ink.length; at++)
      (ink[at] as number) += (noise[at] as number) * strength * 3.5 * (1 + sigma * 2);
  }

  /** A till's printer builds its letters of coarse dots. */
  function intoDots(ink: Float32Array, width: number, side: number): void {
    const [source, threshold] = [ink.slice(), between(0.25, 0.5) * side * side];
    for (let top = 0; (top + side) * width <= ink.length; top += side)
      for (let left = 0; left + side <= width; left += side) {
        const starts = Array.from({ length: side }, (_, row) => (top + row) * width + left);
        let covered = 0;
        for (const start of starts)
          for (let at = start; at < start + side; at++) covered += source[at] as number;
        const shade = covered > threshold ? between(0.6, 1) : 0;
        for (const start of starts) ink.fill(shade, start, start + side);
      }
  }

  /** Ink spreads or breaks up, a lens blurs it, and a scanner may make every pixel black or white. */
  function wear(ink: Float32Array, width: number, size: number): void {
    const sigma = between(0.012, 0.042) * Math.max(size, 18);
    if (size > 20 && next() < 0.15) intoDots(ink, width, Math.round(size / between(10, 14)));
    if (next() < 0.15) {
      // A till's printer leaves out whole columns or rows of dots.
      const [isByColumn, depth] = [next() < 0.6, between(0.4, 1)];
      const kept = Float32Array.from({ length: width }, () => 1 - depth * next() ** 4);
      for (let at = 0; at < ink.length; at++)
        (ink[at] as number) *= kept[(isByColumn ? at : Math.floor(at / width)) % width] as number;
    }
    for (const step of [1, width]) blur(ink, step, sigma);
    const darkest = ink.reduce((most, value) => Math.max(most, value), 0.05);
    for (let at = 0; at < ink.length; at++) (ink[at] as number) /= darkest;
    addNoise(ink, width, between(0.01, 0.085), between(0, size / 30));
    const isBilevel = size > 19 && next() < 0.55;
    const [middle, gain] = isBilevel ? [between(0.24, 0.5), 50] : [between(0.38, 0.55), between(1, 1.7)];
    for (let at = 0; at < ink.length; at++) ink[at] = 0.5 + ((ink[at] as number) - middle) * gain;
  }

  return (lengthInAscents) => {
    const group = pick(['common', 'common', 'proportional', 'proportional', 'monospace']);
    const [main, fallback, nextToken] = [fontIn(group), fontIn('common'), textFor(group === 'monospace')];
    const isPaper = next() < 0.42;
    const size = isPaper ? between(13, 36) : next() < 0.7 ? whole(11, 17) : between(13, 32);
    const [width, height] = [Math.ceil(size * (lengthInAscents * 0.85 + 1)), Math.ceil(size * 1.7)];
    const context = createCanvas(width, height).getContext('2d');
    const font = (family: string): string => `${size}px ${family}, ${fallback}, "DejaVu Sans"`;
    context.font = font(main);
    const ascent = context.measureText(pick(['H', 'd', 'Hd', '8'])).actualBoundingBoxAscent;
    const baseline = Math.round(size * 1.2) + (isPaper ? next() : 0);
    const isDark = !isPaper && next() < 0.4;
    context.fillStyle = isDark ? '#000' : '#fff';
    context.fillRect(0, 0, width, height);
    context.fillStyle = isDark ? '#fff' : '#000';
    const stretch = isPaper ? (next() < 0.2 ? between(0.6, 1.4) : between(0.92, 1.08)) : 1;
    context.scale(stretch, 1);
    const tracking = next() < 0.15 ? between(-0.035, 0.09) * size : 0;
    context.letterSpacing = `${tracking}px`;
    // Hinted text has advances of whole pixels.
    const isHinted = !isPaper && next() < 0.22;
    const space =
      context.measureText(' ').width * (isPaper ? between(0.85, 1.7) : between(0.95, 1.1)) +
      Math.max(0, tracking);
    const end = Math.min(width - 3, ascent * lengthInAscents) / stretch;

    const labels: string[] = [];
    const ownFonts = new Map<string, string>();
    for (let [x, misses] = [between(3, 4), 0]; misses < 3; ) {
      const token = nextToken();
      if (!isReadable(token.label)) continue;
      if (token.fonts && !ownFonts.has(token.fonts)) ownFonts.set(token.fonts, fontIn(token.fonts));
      const isIcon = token.fonts === 'icons';
      context.font = font(isIcon ? String(fonts.icons) : (ownFonts.get(token.fonts ?? '') ?? main));
      const drawn = isIcon
        ? String.fromCharCode(whole(...(pick(iconRanges) as [number, number])))
        : token.drawn;
      const pieces = isHinted && !token.fonts ? [...drawn] : [drawn];
      const advances = pieces
        .map((piece) => context.measureText(piece).width)
        .map((advance) => (isHinted ? Math.round(advance) : advance));
      const length = advances.reduce((total, advance) => total + advance, 0);
      if (x + length > end) {
        misses++;
        continue;
      }
      if (next() < 0.015 && !drawn.includes('_'))
        context.fillRect(
          x,
          Math.round(baseline + size * between(0.07, 0.16)),
          length,
          Math.max(1, size / 16),
        );
      const y = baseline + (isPaper ? normal() * size * 0.015 : 0) + (isIcon ? between(0, size * 0.15) : 0);
      for (const [index, piece] of pieces.entries()) {
        context.fillText(piece, isHinted ? Math.round(x) : x, y);
        x += advances[index] as number;
      }
      x += space + (next() < 0.08 ? between(0, size * 0.6) : 0);
      labels.push(token.label);
    }
    if (labels.length === 0) return undefined;

    if (isPaper && next() < 0.2) {
      // What is left of the lines above and below.
      const others = Array.from({ length: 12 }, () => nextToken())
        .filter((token) => !token.fonts)
        .map((token) => token.drawn)
        .join(' ');
      context.font = font(main);
      for (const side of [-1, 1])
        context.fillText(others, -next() * size * 5, baseline + side * size * between(1.08, 1.3));
    }
    if (isPaper && next() < 0.15)
      for (let speck = 0; speck < lengthInAscents / 4; speck++)
        context.fillRect(
          next() * end,
          next() * height,
          size * between(0.02, 0.07),
          size * between(0.02, 0.07),
        );

    const { data } = context.getImageData(0, 0, width, height);
    const gamma = between(0.7, 1.4);
    const levels = Float32Array.from(
      { length: 256 },
      (_, level) => (isDark ? level / 255 : 1 - level / 255) ** gamma,
    );
    const ink = new Float32Array(width * height);
    for (let at = 0; at < ink.length; at++) ink[at] = levels[data[at * 4] as number] as number;
    if (isPaper) wear(ink, width, size);
    else {
      // Subpixel smoothing, a scaled screenshot, and JPEG's ringing.
      if (next() < 0.3) blur(ink, 1, between(0.2, 0.5));
      if (next() < 0.12) for (const step of [1, width]) blur(ink, step, between(0.3, 0.55));
      if (next() < 0.1) addNoise(ink, width, between(0.01, 0.05), 0.3);
    }

    const gain =
      255 /
      Math.min(
        1,
        ink.reduce((most, value) => Math.max(most, value), 0.1),
      );
    const pixels = new Uint8Array(ink.length);
    const inked = new Uint8Array(width);
    const lastColumn = end * stretch + 2;
    for (let at = 0; at < ink.length; at++) {
      if (at % width > lastColumn) continue;
      const level = Math.max(0, Math.min(255, (ink[at] as number) * gain));
      pixels[at] = level;
      if (level > 90) inked[at % width] = 1;
    }
    if (!inked.includes(1)) return undefined;
    const error = next() < 0.15 ? 2.2 : 1;
    const line = {
      width,
      height,
      pixels,
      inked,
      baseline: baseline + normal() * ascent * 0.03 * error,
      ascent: ascent * (1 + normal() * 0.045 * error),
      mayBeShort: false,
      isPhotograph: isPaper,
      breaks: [],
      grids: [],
    };
    return { line, label: labels.join(' ') };
  };
}
