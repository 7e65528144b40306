import type { Block } from '../../document.ts';
import { markupBlock } from '../blocks.ts';
import { labelled, pageMargin } from '../paragraphs.ts';
import type { Draft } from '../references.ts';
import { createWorkbook, type Range, type Sheet } from '../sheets.ts';
import {
  attribute,
  byAttribute,
  childAt,
  childrenNamed,
  countOf,
  descendants,
  isNamed,
  type XmlNode,
} from '../xml.ts';
import { objectMark } from './graphics.ts';
import { addressOf, type Part } from './parts.ts';
import { shapeBlocks, shapesIn } from './shapes.ts';
import { createCellReader, richText } from './xlsx-cells.ts';

export async function xlsxDraft(book: Part): Promise<Draft> {
  const workbook = createWorkbook();
  const textOf = await createCellReader(book);
  const people = byAttribute(
    childrenNamed((await book.open(book.targets('person')[0])).root, 'person'),
    'id',
  );
  for (const node of childrenNamed(childAt(book.root, 'sheets'), 'sheet')) {
    const sheet = workbook.addSheet();
    sheet.name = attribute(node, 'name');
    sheet.isHidden = /hidden/i.test(attribute(node, 'state') ?? '');
    const part = await readCells(book, book.related(node)?.target, sheet, textOf);
    if (!part.root) book.references.skip(`sheet "${sheet.name}" (not in the file)`);
    sheet.notes = [
      ...(await drawingBlocks(part)),
      ...['Header', 'Footer'].flatMap((kind) => marginBlocks(part.root, kind)),
      ...(await commentBlocks(part, people)),
    ];
    sheet.links = linksOf(part);
    part.skipUnused();
  }
  book.skipUnused();
  return workbook.draft();
}

function readCells(
  book: Part,
  name: string | undefined,
  sheet: Sheet,
  textOf: (cell: XmlNode) => string,
): Promise<Part> {
  // A row or a cell that gives no position follows the one before.
  let [row, col] = [0, 0];
  return book
    .open(name, (node, parents) => {
      const parent = parents.at(-1);
      if (isNamed(node, 'c') && isNamed(parent, 'row')) {
        const [given, line] = [node.attributes?.r, parent?.attributes?.r];
        if (given) [row, col] = positionOf(given);
        else if (line) row = countOf(line) - 1;
        sheet.add(row, col++, textOf(node));
      } else if (isNamed(node, 'row') && isNamed(parent, 'sheetData'))
        [row, col] = [countOf(node.attributes?.r) || row + 1, 0];
      else return false;
      return true;
    })
    .then((part) => {
      sheet.merges = descendants(part.root, /^mergeCell$/).map((node) =>
        rangeOf(attribute(node, 'ref') ?? ''),
      );
      return part;
    });
}

/** The row and column of a name such as `B7`, from 0. */
function positionOf(name: string): [number, number] {
  let [at, col] = [0, 0];
  for (; name.charCodeAt(at) >= 65 && at < 3; at++) col = col * 26 + (name.charCodeAt(at) & 31);
  return [countOf(name.slice(at)) - 1, col - 1];
}

function rangeOf(reference: string): Range {
  const [from = '', to = from] = reference.split(':');
  const [[row, col], [lastRow, lastCol]] = [positionOf(from), positionOf(to)];
  return { row, col, rowSpan: Math.max(1, lastRow - row + 1), colSpan: Math.max(1, lastCol - col + 1) };
}

async function drawingBlocks(sheet: Part): Promise<Block[]> {
  const drawing = await sheet.open(sheet.targets('drawing')[0]);
  const blocks = [
    ...shapesIn(drawing.root).flatMap((shape) => shapeBlocks(drawing, shape)),
    ...descendants(sheet.root, /^oleObject$/).map((node) =>
      markupBlock('paragraph', objectMark(sheet, node)),
    ),
  ];
  drawing.skipUnused();
  return blocks.filter(({ text }) => text);
}

/** What is printed above and below each page, but for sections that hold a field such as the page's number. */
function marginBlocks(sheet: XmlNode | undefined, kind: string): Block[] {
  const sections = (childAt(sheet, 'headerFooter')?.children ?? [])
    .filter(({ name }) => name?.endsWith(kind))
    .flatMap(({ text = '' }) => text.replaceAll('&&', '\0').split(/&[LCR]/))
    .map((section) => section.replace(/&(?:"[^"]*"|\d+|K[\dA-Fa-f+-]{6}|[BIUESXYOH])/g, '').trim())
    .filter((section) => section && !section.includes('&'));
  return pageMargin(
    kind.toLowerCase(),
    sections.map((section) => markupBlock('paragraph', section.replaceAll('\0', '&'))),
  );
}

async function commentBlocks(sheet: Part, people: Map<string | undefined, XmlNode>): Promise<Block[]> {
  const { root } = await sheet.open(sheet.targets('comments')[0]);
  const threaded = childrenNamed(
    (await sheet.open(sheet.targets('threadedComment')[0])).root,
    'threadedComment',
  );
  const authors = childrenNamed(childAt(root, 'authors'), 'author');
  const comment = (node: XmlNode, text: string, author = ''): Block[] =>
    labelled(
      `[comment ${attribute(node, 'ref')}]`,
      // Excel starts a note with its author's name.
      [
        markupBlock(
          'paragraph',
          (text.startsWith(`${author}:`) ? text.slice(author.length + 1) : text).trim(),
        ),
      ],
      author,
    );
  // A thread has a copy among the notes, for older versions of Excel.
  const threads = byAttribute(threaded, 'ref');
  return [
    ...childrenNamed(childAt(root, 'commentList'), 'comment')
      .filter((node) => !threads.has(attribute(node, 'ref')))
      .flatMap((node) =>
        comment(
          node,
          richText(sheet, childAt(node, 'text') ?? {}),
          authors[countOf(attribute(node, 'authorId'))]?.text,
        ),
      ),
    ...threaded.flatMap((node) =>
      comment(
        node,
        childAt(node, 'text')?.text ?? '',
        attribute(people.get(attribute(node, 'personId')), 'displayName'),
      ),
    ),
  ];
}

function linksOf(sheet: Part): string[] {
  return descendants(sheet.root, /^hyperlink$/).flatMap((node) => {
    const address = addressOf(sheet, node);
    return address ? `[link ${attribute(node, 'ref')}] ${address}` : [];
  });
}
