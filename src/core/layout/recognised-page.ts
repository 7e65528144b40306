import type { Block, Box, Page } from '../documents/document.ts';
import type { Recognised } from '../documents/ink.ts';
import { boxOf, rounded } from './geometry.ts';
import { layOut } from './page.ts';

/** Boxes come out matching the upright picture, slope and all. `scale` is page units per pixel. */
export function pageFromRecognised(recognised: Recognised, number: number, scale: number): Page {
  const { width, height, rotation, skew } = recognised;
  const [cos, sin] = [Math.cos(skew), Math.sin(skew)];
  const place = (box: Box): Box => {
    const fromCentreX = box.x + (box.width - width) / 2;
    const fromCentreY = box.y + (box.height - height) / 2;
    const x = width / 2 + fromCentreX * cos - fromCentreY * sin;
    const y = height / 2 + fromCentreX * sin + fromCentreY * cos;
    const reachX = (box.width * cos + box.height * Math.abs(sin)) / 2;
    const reachY = (box.height * cos + box.width * Math.abs(sin)) / 2;
    return boxOf({
      left: Math.max(0, x - reachX) * scale,
      top: Math.max(0, y - reachY) * scale,
      right: Math.min(width, x + reachX) * scale,
      bottom: Math.min(height, y + reachY) * scale,
    });
  };
  return {
    number,
    width: rounded(width * scale),
    height: rounded(height * scale),
    rotation,
    method: 'ocr',
    blocks: layOut(recognised).map((block) => moved(block, place)),
  };
}

function moved(block: Block, place: (box: Box) => Box): Block {
  const lines = block.lines.map((line) => ({
    ...line,
    bbox: place(line.bbox),
    words: line.words.map((word) => ({ ...word, bbox: place(word.bbox) })),
  }));
  return { ...block, bbox: place(block.bbox), lines };
}
