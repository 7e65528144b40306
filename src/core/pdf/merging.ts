import type { Block } from '../documents/document.ts';
import type { InkWord, PageInk, Recognised } from '../documents/ink.ts';
import { containsCentre } from '../geometry/rect.ts';
import { createSpatialIndex } from '../geometry/spatial-index.ts';
import { slantedBlock } from '../layout/recognised-page.ts';
import { type Matrix, transformBlock, transformRect } from '../layout/transform.ts';
import { coveredBy, layOutLayer, type TextLayer } from './text-layer.ts';

/**
 * In a picture beside real text, words with lower confidence are mostly noise from a photograph's texture.
 */
const minConfidence = 0.4;

export const confidentWords = (found: PageInk): InkWord[] =>
  found.words.filter((word) => word.confidence >= minConfidence);

/** Lays out the text layer together with OCR's words. Returns undefined if OCR found no new word. */
export function layOutMerged(layer: TextLayer, found: Recognised, toPage: Matrix): Block[] | undefined {
  const coveredNear = createSpatialIndex(coveredBy(layer));
  const words = confidentWords(found)
    .map((word) => ({ ...word, ...transformRect(word, toPage), pitch: word.pitch && word.pitch * toPage[0] }))
    .filter((word) => !coveredNear(word).some((known) => containsCentre(known, word)));
  const slanted = (found.slanted ?? [])
    .map((line) => confidentWords({ ...found, words: line }))
    .filter((line) => line.length > 0)
    .map((line) => transformBlock(slantedBlock(line), toPage, layer));
  if (words.length + slanted.length === 0) return undefined;
  const rules = [...layer.rules, ...found.rules.map((rule) => transformRect(rule, toPage))];
  return [...layOutLayer(layer, { ...layer, words: [...layer.words, ...words], rules }), ...slanted];
}
