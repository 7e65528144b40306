// The pictures, charts, diagrams and embedded objects that Word, Excel and PowerPoint have in common.
import type { Block } from '../../document.ts';
import { collapseWhitespace, listItem, markupBlock, rowsBlock } from '../blocks.ts';
import type { Embedded } from '../references.ts';
import {
  attribute,
  childAt,
  childrenNamed,
  countOf,
  descendants,
  isTrue,
  localName,
  type XmlNode,
} from '../xml.ts';
import { textBodyBlocks } from './drawing-text.ts';
import { numberFormat } from './number-formats.ts';
import type { Part, Relationship } from './parts.ts';

/** The marks of the graphics in a drawing. What its text boxes hold is left to their own reader. */
export function graphicMarks(part: Part, drawing: XmlNode): string {
  const { references } = part;
  const found = descendants(
    drawing,
    /^(?:docPr|cNvPr|blip|imagedata|chart|relIds|OLEObject|oleObj|contentPart|textpath|txbxContent)$/,
  );
  // An object comes with a picture of itself.
  const hasObject = found.some(({ name }) => /^ole/i.test(localName(name)));
  let title: string | undefined;
  const marks = found.map((node) => {
    const name = localName(node.name);
    if (name.endsWith('Pr')) title = attribute(node, 'descr') || attribute(node, 'title') || title;
    if (name === 'textpath') return ` ${attribute(node, 'string') ?? ''} `;
    if (name === 'contentPart') references.skip('handwriting');
    if (/^ole/i.test(name)) return objectMark(part, node);
    if (name === 'chart') return partMark(part, 'Chart', part.related(node), chartBlocks);
    if (name === 'relIds') return partMark(part, 'Diagram', part.related(node, 'dm'), diagramBlocks);
    if (!/^(?:blip|imagedata)$/.test(name) || hasObject) return '';
    const picture = part.related(node, 'embed') ?? part.related(node, 'link') ?? part.related(node);
    const mark = picture ? references.embed({ kind: 'Picture', title, ...fileAt(part, picture) }) : '';
    title = undefined;
    return mark;
  });
  const isMarked = marks.some(Boolean);
  return marks.join('') + (title && !isMarked ? ` [Picture: ${collapseWhitespace(title)}] ` : '');
}

export function objectMark(part: Part, node: XmlNode): string {
  const title = attribute(node, 'ProgID') ?? attribute(node, 'progId');
  return part.references.embed({ kind: 'Object', title, ...fileAt(part, part.related(node)) });
}

export function fileAt(
  { zip }: Part,
  relationship: Relationship | undefined,
): Pick<Embedded, 'part' | 'load'> {
  if (!relationship) return {};
  const { target, isExternal } = relationship;
  return { part: target, load: isExternal ? undefined : () => zip.bytes(target) };
}

function partMark(
  from: Part,
  kind: Embedded['kind'],
  relationship: Relationship | undefined,
  read: (part: Part) => Block[],
): string {
  const load = async (): Promise<Block[] | undefined> => {
    const part = await from.open(relationship?.target);
    return part.root && read(part);
  };
  return from.references.embed({ kind, part: relationship?.target, load });
}

/** A chart's titles, and a table of the values that it last showed. */
function chartBlocks(part: Part): Block[] {
  const titles = descendants(part.root, /^title$/).map((title) =>
    markupBlock(
      'paragraph',
      collapseWhitespace(
        descendants(title, /^[tv]$/)
          .map(({ text }) => text)
          .join(''),
      ),
    ),
  );
  const series = descendants(part.root, /^(?:ser|data)$/).map((node) => {
    const [name, labels, values] = [/^tx$/, /^(?:cat|xVal|strDim)$/, /^(?:val|yVal|numDim)$/].map((names) =>
      pointsOf(node.children?.find((child) => names.test(localName(child.name)))),
    ) as [Map<number, string>, Map<number, string>, Map<number, string>];
    return { name: [...name.values()].join(' ') || (childAt(node, 'tx', 'v')?.text ?? ''), labels, values };
  });
  if (series.every(({ values }) => values.size === 0))
    part.references.skip('the values of a chart (not in the file)');
  // Series share a table for as long as they share their labels.
  const tables = [...Map.groupBy(series, ({ labels }) => [...labels].join()).values()].map((group) => {
    const indexes = [...new Set(group.flatMap(({ values }) => [...values.keys()]))].sort((a, b) => a - b);
    const rows = indexes.map((at) => [
      group[0]?.labels.get(at) ?? '',
      ...group.map(({ values }) => values.get(at) ?? ''),
    ]);
    return rowsBlock(
      group.some(({ name }) => name) ? [['', ...group.map(({ name }) => name)], ...rows] : rows,
    );
  });
  return [...titles, ...tables];
}

function pointsOf(data: XmlNode | undefined): Map<number, string> {
  const code = descendants(data, /^formatCode$/)[0]?.text;
  const points = new Map<number, string>();
  for (const point of descendants(data, /^pt$/)) {
    const [at, text] = [countOf(attribute(point, 'idx')), (childAt(point, 'v') ?? point).text ?? ''];
    const shown = code && text && !Number.isNaN(Number(text)) ? numberFormat(code)(Number(text)) : text;
    // Labels on several levels come from the innermost outwards.
    points.set(at, `${shown} ${points.get(at) ?? ''}`.trim());
  }
  return points;
}

/** SmartArt is an outline underneath. */
function diagramBlocks(part: Part): Block[] {
  const points = childrenNamed(childAt(part.root, 'ptLst'), 'pt');
  const edges = childrenNamed(childAt(part.root, 'cxnLst'), 'cxn')
    .filter((edge) => (attribute(edge, 'type') ?? 'parOf') === 'parOf')
    .sort((one, other) => countOf(attribute(one, 'srcOrd')) - countOf(attribute(other, 'srcOrd')));
  const below = Map.groupBy(edges, (edge) => attribute(edge, 'srcId'));
  const left = new Map(points.map((point) => [attribute(point, 'modelId'), point]));
  const lines: string[] = [];

  function visit(id: string | undefined, depth: number): void {
    const point = left.get(id);
    if (!left.delete(id)) return;
    const text = collapseWhitespace(
      textBodyBlocks(part, childAt(point, 't'))
        .map((block) => block.text)
        .join(' '),
    );
    if (text) lines.push(listItem(depth, '-', text));
    for (const edge of below.get(id) ?? []) visit(attribute(edge, 'destId'), text ? depth + 1 : depth);
  }

  for (const id of left.keys()) visit(id, 0);
  return [markupBlock('list', lines.join('\n'))];
}

export function isHiddenShape(shape: XmlNode): boolean {
  const properties = shape.children?.find(({ name }) => localName(name).startsWith('nv'));
  return isTrue(attribute(childAt(properties, 'cNvPr'), 'hidden'));
}
