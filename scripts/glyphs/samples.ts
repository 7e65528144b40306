import { createCanvas } from '@napi-rs/canvas';
import { cellFeatures, glyphs } from '#core/ocr/glyphs/features.ts';

export interface Sample {
  /** The features, as bytes to save memory. */
  features: Uint8Array;
  glyph: number;
}

const lineLength = 40;
// Programming fonts draw these sequences as ligatures.
const ligatures = [
  '=>',
  '->',
  '==',
  '===',
  '!=',
  '!==',
  '>=',
  '<=',
  '&&',
  '||',
  '::',
  '//',
  '/*',
  '*/',
  '--',
  '++',
  '__',
  '...',
  '</',
  '/>',
];
const lookalikes = [...'0Oo1lIi|![]{}()\'"`.,:;8B5S$gq9'];

const canvas = createCanvas(lineLength * 28, 80);
const context = canvas.getContext('2d');

/** Draws a line of random characters as a screen or a scanner might show it, and cuts it up as imprecisely as OCR does. */
export function sampleLine(family: string, random: () => number): Sample[] {
  const between = (low: number, high: number): number => low + random() * (high - low);
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)] as Item;
  let text = '';
  while (text.length < lineLength)
    text +=
      random() < 0.04 ? pick(ligatures) : random() < 0.12 ? ' ' : pick(random() < 0.25 ? lookalikes : glyphs);

  const size = random() < 0.65 ? Math.round(between(10, 17)) : between(13, 38);
  context.font = `${size}px "${family}"`;
  const advance = context.measureText('H').width;
  // Hinted text has cells of whole pixels.
  const isHinted = random() < 0.5;
  const pitch = isHinted ? Math.round(advance) : advance;
  const [origin, baseline] = [isHinted ? 4 : between(4, 5), Math.ceil(size * 1.2)];
  const [width, height] = [
    Math.min(canvas.width, Math.ceil(pitch * (text.length + 2))),
    Math.ceil(size * 1.8),
  ];
  const isDark = random() < 0.5;
  context.fillStyle = isDark ? '#000' : '#fff';
  context.fillRect(0, 0, width, height);
  context.fillStyle = isDark ? '#fff' : '#000';
  if (!isHinted && Math.abs(context.measureText(text).width - advance * text.length) < 1)
    context.fillText(text, origin, baseline);
  else
    for (const [index, letter] of [...text].entries())
      context.fillText(letter, origin + index * pitch + (pitch - advance) / 2, baseline);

  const { data } = context.getImageData(0, 0, width, height);
  const [gamma, grain] = [between(0.65, 1.5), random() < 0.2 ? between(0, 50) : 0];
  const cutOff = size > 20 && random() < 0.3 ? between(30, 210) : 0;
  const levels = Array.from({ length: 256 }, (_, value) => (isDark ? value : 255 - value)).map((ink) =>
    cutOff ? Number(ink > cutOff) * 255 : 255 * (ink / 255) ** gamma,
  );
  const pixels = new Uint8ClampedArray(width * height).map(
    (_, at) => (levels[data[at * 4 + 1] as number] as number) + (grain && between(-grain, grain)),
  );
  const picture = { width, height, pixels: new Uint8Array(pixels.buffer) };
  const ascents = ['H', 'l', 'd'].map((letter) => context.measureText(letter).actualBoundingBoxAscent);

  return [...text].flatMap((letter, index) => {
    if (letter === ' ' || origin + (index + 1) * pitch > width) return [];
    const ascent = pick(ascents) * between(0.93, 1.1);
    const left = origin + (index + between(-0.07, 0.07) + between(-0.07, 0.07)) * pitch;
    const slip = random() < 0.25 ? between(-0.12, 0.12) * ascent : 0;
    const features = cellFeatures(picture, { left, pitch, ascent, baseline: baseline + slip });
    return { features: Uint8Array.from(features, (value) => value * 255), glyph: glyphs.indexOf(letter) };
  });
}
