import type { Block } from '../../document.ts';
import { collapseWhitespace, markupBlock } from '../blocks.ts';
import { attribute, childAt, descendants, isNamed, type XmlNode } from '../xml.ts';
import { drawingTable, textBodyBlocks } from './drawing-text.ts';
import { graphicMarks, isHiddenShape } from './graphics.ts';
import type { Part } from './parts.ts';

/** The visible shapes of a slide or of a sheet's drawing, out of their groups, from back to front. */
export function shapesIn(parent: XmlNode | undefined): XmlNode[] {
  return descendants(parent, /^(?:sp|cxnSp|pic|graphicFrame|grpSp|contentPart)$/)
    .filter((shape) => !isHiddenShape(shape))
    .flatMap((shape) => (isNamed(shape, 'grpSp') ? shapesIn(shape) : shape));
}

export function shapeBlocks(part: Part, shape: XmlNode, listStyles: XmlNode[] = []): Block[] {
  const [table] = descendants(shape, /^tbl$/);
  if (table) return [drawingTable(part, table)];
  const text = textBodyBlocks(part, childAt(shape, 'txBody'), listStyles);
  if (text.length > 0) return text;
  return [markupBlock('paragraph', collapseWhitespace(graphicMarks(part, { children: [shape] })))];
}

/** What a placeholder stands for, such as `title`. Undefined for an ordinary shape. */
export function placeholderOf(shape: XmlNode): { type: string; index?: string } | undefined {
  const node = childAt(shape, 'nvSpPr', 'nvPr', 'ph');
  return node && { type: attribute(node, 'type') ?? 'body', index: attribute(node, 'idx') };
}
