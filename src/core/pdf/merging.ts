import type { Block } from '../documents/document.ts';
import type { InkWord, PageInk } from '../documents/ink.ts';
import { holdsCentre } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { type Matrix, transformRect } from '../layout/transform.ts';
import { coveredBy, type Layer, layOutLayer } from './layer.ts';

/** In a picture beside sound text, less certain words are mostly the texture of a photograph. */
const leastConfidence = 0.4;

export const certainWords = (found: PageInk): InkWord[] =>
  found.words.filter((word) => word.confidence >= leastConfidence);

/** Lays out the layer together with what OCR found beside it. Gives nothing when that adds no word. */
export function layOutMerged(layer: Layer, found: PageInk, toPage: Matrix): Block[] | undefined {
  const coveredNear = createSpatialIndex(coveredBy(layer));
  const words = certainWords(found)
    .map((word) => ({ ...word, ...transformRect(word, toPage), pitch: word.pitch && word.pitch * toPage[0] }))
    .filter((word) => !coveredNear(word).some((known) => holdsCentre(known, word)));
  if (words.length === 0) return undefined;
  const rules = [...layer.rules, ...found.rules.map((rule) => transformRect(rule, toPage))];
  return layOutLayer(layer, { ...layer, words: [...layer.words, ...words], rules });
}
