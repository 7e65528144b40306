import type { Block } from '../documents/document.ts';
import type { InkWord, PageInk, Recognised } from '../documents/ink.ts';
import { containsCentre, rectOf } from '../geometry/rect.ts';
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
  const blocks = layOutLayer(layer, { ...layer, words: [...layer.words, ...words], rules });
  // A figure's labels and legends often line up, without being a table.
  const isLabels = ({ type, bbox }: Block): boolean =>
    type === 'table' && !layer.words.some((word) => containsCentre(rectOf(bbox), word));
  return [
    ...blocks.map((block) => (found.isFigure && isLabels(block) ? asParagraph(block) : block)),
    ...slanted,
  ];
}

function asParagraph({ text, bbox, confidence, lines }: Block): Block {
  const rows = text.split('\n').map((row) => row.split('\t').filter(Boolean).join(' '));
  return { type: 'paragraph', text: rows.join('\n'), bbox, confidence, lines };
}
