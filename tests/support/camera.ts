import sharp from 'sharp';
import { resampled } from '#core/ocr/pixels/resample.ts';

// The picture's size against the sheet's.
const frame = 1.35;

/** A sheet as a camera sees it on a desk: turned, tilted about both axes, and curled at one side. */
export async function photographed(png, { desk, turn, tiltX, tiltY, curl }) {
  const { data, info } = await sharp(png)
    .removeAlpha()
    .extend({ top: 2, bottom: 2, left: 2, right: 2, background: { r: desk, g: desk, b: desk } })
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const [width, height] = [
    Math.round(info.width * frame),
    Math.round(info.height * frame + info.width * 0.1),
  ];
  const size = Math.max(info.width, info.height);
  const { pixels } = resampled({ ...info, pixels: data }, width, height, (point) => {
    const [u, v] = [point.x - width / 2, point.y - height / 2];
    const depth = 1 + (u * tiltX + v * tiltY) / size;
    const x = (u * Math.cos(turn) + v * Math.sin(turn)) / depth;
    const y = (v * Math.cos(turn) - u * Math.sin(turn)) / depth;
    // The paper sinks towards the spine, where it looks smaller and its lines bend towards the middle.
    const sunk = Math.abs(curl) * Math.max(0, 0.5 + (Math.sign(curl) * x) / info.width) ** 3;
    return {
      x: x * (1 + sunk / 2) + info.width / 2,
      y: y * (1 + sunk) + sunk * size * 0.1 + info.height / 2,
    };
  });
  return sharp(pixels, { raw: { width, height, channels: 1 } })
    .toColourspace('srgb')
    .png()
    .toBuffer();
}

/** Adds a lens's blur, uneven light, grain and JPEG's noise. */
export async function worn(picture, { angle, blur, grain, shadow, quality }) {
  const { data, info } = await sharp(picture)
    .removeAlpha()
    .rotate(angle, { background: '#e8e6e0' })
    .blur(blur)
    .raw()
    .toBuffer({ resolveWithObject: true });
  let state = data.length;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const pixels = new Uint8ClampedArray(data.length);
  for (let at = 0; at < data.length; at += 3) {
    const [x, y] = [((at / 3) % info.width) / info.width, at / 3 / info.width / info.height];
    const light = 1 - shadow * (x * 0.6 + Math.sin(y * 5) ** 2 * 0.4);
    const noise = (random() + random() + random() - 1.5) * 2 * grain;
    for (let channel = at; channel < at + 3; channel++) pixels[channel] = data[channel] * light + noise;
  }
  return sharp(pixels, { raw: info }).jpeg({ quality }).toBuffer();
}

/** A CSS background of coloured clouds, coarse or fine. */
export function scenery({ pick, random }) {
  const frequency = () => pick([0.004, 0.008, 0.015, 0.04]);
  const noise = `<feTurbulence type="${pick(['fractalNoise', 'turbulence'])}" baseFrequency="${frequency()} ${frequency()}" numOctaves="5" seed="${Math.floor(random() * 1000)}"/>`;
  const opaque = '<feColorMatrix values="2 0 0 0 -.4 0 2 0 0 -.4 0 0 2 0 -.4 0 0 0 0 1"/>';
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="1000" height="600"><filter id="a" color-interpolation-filters="sRGB">${noise}${opaque}</filter><rect width="100%" height="100%" filter="url(#a)"/></svg>`;
  return `url(data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')})`;
}
