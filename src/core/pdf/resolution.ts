import { minBy, sum } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import { areaOf } from '../geometry/rect.ts';
import type { Drawing } from './drawing.ts';
import type { Layer } from './layer.ts';

// Pixels per point.
const drawnScale = 250 / 72;
const scanScales = { least: 1, most: 400 / 72 };
/** Fewer outlines are a logo, and do not decide how finely a scan is drawn. */
const mostLogoOutlines = 25;

/** Pixels per point for OCR. A scan is drawn pixel for pixel: resampling blurs it, and the recogniser scales text itself. */
export function resolutionFor({ pictures, outlines }: Drawing, layer: Layer, area: Rect): number {
  const pictured = sum(pictures, areaOf);
  // A compact scan has a coarse background and a fine mask of the same size.
  const large = pictures.filter((picture) => areaOf(picture) >= pictured / 4);
  const main =
    minBy(large, (picture) => -picture.resolution) ?? minBy(pictures, (picture) => -areaOf(picture));
  const isDrawn =
    layer.garbled.length > 0 || outlines.length > mostLogoOutlines || pictured < areaOf(area) / 10;
  return Math.min(
    scanScales.most,
    Math.max(isDrawn ? drawnScale : scanScales.least, main?.resolution ?? drawnScale),
  );
}
