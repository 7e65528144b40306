import { minBy, sum } from '../collections.ts';
import type { Rect } from '../documents/ink.ts';
import { areaOf } from '../geometry/rect.ts';
import type { Drawing } from './drawing.ts';
import type { TextLayer } from './text-layer.ts';

// These scales are in pixels per point.
const drawnScale = 250 / 72;
const scanScales = { min: 1, max: 400 / 72 };
/** This many outlines or fewer are taken for a logo, and do not affect the resolution. */
const maxLogoOutlines = 25;

/** Chooses the pixels per point for OCR. A scan keeps its own resolution, because resampling blurs it. */
export function resolutionFor({ pictures, outlines }: Drawing, layer: TextLayer, area: Rect): number {
  const pictured = sum(pictures, areaOf);
  // A compact scan has a coarse background and a fine mask of the same size.
  const large = pictures.filter((picture) => areaOf(picture) >= pictured / 4);
  const main =
    minBy(large, (picture) => -picture.resolution) ?? minBy(pictures, (picture) => -areaOf(picture));
  const isDrawn =
    layer.garbled.length > 0 || outlines.length > maxLogoOutlines || pictured < areaOf(area) / 10;
  return Math.min(
    scanScales.max,
    Math.max(isDrawn ? drawnScale : scanScales.min, main?.resolution ?? drawnScale),
  );
}
