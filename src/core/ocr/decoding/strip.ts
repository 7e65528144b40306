import type { LinePicture } from './line-picture.ts';
import { pixelsPerStep, type Strip } from './network.ts';

/** A way of presenting a line. The network's mistakes differ from one to the next. */
export interface View {
  /** As shares of the network's height. */
  ascent: number;
  baseline: number;
  /** Horizontal scale over vertical. */
  stretch: number;
  /** Ink below `faint` becomes paper, and above `full` becomes black. */
  faint: number;
  full: number;
  /** The paper after the last ink, in the network's pixels. */
  trailing?: number;
}

export interface PlacedStrip extends Strip {
  stepAt(x: number): number;
  xAt(step: number): number;
}

// The network announces a letter a step or two after its ink.
const trailingPaper = 6;
const samplesPerLobe = 64;
const lanczos = [2, 3].map((lobes) =>
  Float32Array.from({ length: lobes * samplesPerLobe }, (_, index) => {
    const angle = (index / samplesPerLobe) * Math.PI;
    return index === 0 ? 1 : (lobes * Math.sin(angle) * Math.sin(angle / lobes)) / angle ** 2;
  }),
);

/** Scales part of a line to the network's height. */
export function stripOf(
  line: LinePicture,
  start: number,
  end: number,
  view: View,
  height: number,
): PlacedStrip {
  // The network was trained on tight crops, and takes a wide margin for a faint quotation mark.
  const from = Math.min(end - 1, Math.max(start, line.inked.indexOf(1, start) - 1));
  const to = Math.max(from + 1, Math.min(end, line.inked.lastIndexOf(1, end) + 2));
  const scaleY = (view.ascent * height) / line.ascent;
  const scaleX = scaleY * view.stretch;
  const inner = Math.max(1, Math.ceil((to - from) * scaleX));
  const rows = filter(height, scaleY, line.baseline - (view.baseline * height) / scaleY, 0, line.height);
  const columns = filter(inner, scaleX, from, from, to);

  // Vertically first, into columns, so that the second pass reads memory in order.
  const scaled = new Float32Array((to - from) * height);
  for (let y = 0; y < height; y++) {
    for (let tap = 0; tap < rows.taps; tap++) {
      const weight = rows.weights[y * rows.taps + tap] as number;
      const source = ((rows.starts[y] as number) + tap) * line.width;
      if (weight !== 0) addToRow(scaled, y, height, line.pixels.subarray(source + from, source + to), weight);
    }
  }

  const width = inner + (view.trailing ?? trailingPaper);
  const pixels = new Float32Array((width + 2) * (height + 2)).fill(1);
  const column = new Float32Array(height);
  const gain = 2 / ((view.full - view.faint) * 255);
  for (let x = 0; x < inner; x++) {
    column.fill(-view.faint * 255);
    for (let tap = 0; tap < columns.taps; tap++) {
      const weight = columns.weights[x * columns.taps + tap] as number;
      if (weight === 0) continue;
      const source = ((columns.starts[x] as number) + tap - from) * height;
      for (let y = 0; y < height; y++) (column[y] as number) += weight * (scaled[source + y] as number);
    }
    const target = (x + 1) * (height + 2) + 1;
    for (let y = 0; y < height; y++) {
      const ink = (column[y] as number) * gain;
      if (ink > 0) pixels[target + y] = ink < 2 ? 1 - ink : -1;
    }
  }
  return {
    width,
    pixels,
    stepAt: (x) => ((x - from) * scaleX) / pixelsPerStep,
    xAt: (step) => (step * pixelsPerStep) / scaleX + from,
  };
}

function addToRow(columns: Float32Array, y: number, height: number, row: Uint8Array, weight: number): void {
  for (let x = 0; x < row.length; x++) {
    const ink = row[x] as number;
    if (ink !== 0) (columns[x * height + y] as number) += weight * ink;
  }
}

/** Lanczos weights for each output pixel. Whatever lies outside `low` to `high` counts as paper. */
function filter(
  count: number,
  scale: number,
  origin: number,
  low: number,
  high: number,
): { taps: number; starts: Int32Array; weights: Float32Array } {
  const lobes = scale > 1 ? 3 : 2;
  const curve = lanczos[lobes - 2] as Float32Array;
  const widening = Math.max(1, 1 / scale);
  const taps = Math.ceil(lobes * widening * 2) + 1;
  const [starts, weights] = [new Int32Array(count), new Float32Array(count * taps)];
  for (let index = 0; index < count; index++) {
    const centre = origin + (index + 0.5) / scale - 0.5;
    const start = Math.ceil(centre - lobes * widening);
    starts[index] = start;
    let total = 0;
    for (let tap = 0; tap < taps; tap++) {
      const at = Math.round((Math.abs(start + tap - centre) / widening) * samplesPerLobe);
      const weight = at < curve.length ? (curve[at] as number) : 0;
      total += weight;
      if (start + tap >= low && start + tap < high) weights[index * taps + tap] = weight;
    }
    for (let tap = 0; tap < taps; tap++) (weights[index * taps + tap] as number) /= total;
  }
  return { taps, starts, weights };
}
