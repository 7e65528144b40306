import type { Block } from '../../document.ts';
import { markupBlock, tableBlock } from '../blocks.ts';
import { numberLabel } from '../number-styles.ts';
import { joinLines, labelled, pageMargin, paragraphBlock } from '../paragraphs.ts';
import type { Draft } from '../references.ts';
import { joinRuns } from '../runs.ts';
import {
  attribute,
  byAttribute,
  childAt,
  childrenNamed,
  countOf,
  descendants,
  isNamed,
  valueAt,
  type XmlNode,
} from '../xml.ts';
import { createNumbering } from './docx-numbering.ts';
import { wordCells } from './docx-table.ts';
import { inheritedProperty, isOn, runsOf, type TextContext, type WordRun } from './docx-text.ts';
import { fileAt } from './graphics.ts';
import type { Part } from './parts.ts';

const [maxStyleDepth, maxListDepth, bodyOutlineLevel] = [10, 8, 9];
const noteKinds = ['footnote', 'endnote', 'comment'];

/** One page: the body, the page headers and footers, and then footnotes, endnotes and comments. */
export async function docxDraft(document: Part): Promise<Draft> {
  const { references } = document;
  const partOf = (type: string): Promise<Part> =>
    document.open(document.targets(type)[0] ?? `word/${type}.xml`);
  const styles = byAttribute(childrenNamed((await partOf('styles')).root, 'style'), 'styleId');
  const numbering = createNumbering((await partOf('numbering')).root, references);
  const settings = (await partOf('settings')).root;
  const sections = sectionsOf(document.root);
  const marks = new Map(noteKinds.map((kind) => [kind, { byId: new Map<string, string>(), count: 0 }]));

  function styleChain(first: string | undefined): XmlNode[] {
    const chain: XmlNode[] = [];
    for (let id = first; id && chain.length < maxStyleDepth; id = valueAt(styles.get(id), 'basedOn'))
      chain.push(styles.get(id) ?? {});
    return chain;
  }

  function markOf(kind: string, id: string, custom?: string): string {
    const known = marks.get(kind);
    if (!known) return '';
    const stated = (name: string): string | undefined =>
      valueAt(sections.at(-1), `${kind}Pr`, name) ?? valueAt(settings, `${kind}Pr`, name);
    const style = stated('numFmt') ?? (kind === 'endnote' ? 'lowerRoman' : 'decimal');
    const label = (): string =>
      numberLabel(countOf(stated('numStart') ?? '1') + known.count++, style, references.skip);
    const mark = known.byId.get(id) ?? `[${kind === 'comment' ? 'comment ' : ''}${custom || label()}]`;
    known.byId.set(id, mark);
    return mark;
  }

  function blockOf(paragraph: XmlNode, runs: WordRun[]): Block {
    const styleId = valueAt(paragraph, 'pPr', 'pStyle');
    const chain = [paragraph, ...styleChain(styleId)];
    const inherited = (...path: string[]): string | undefined =>
      chain.map((node) => valueAt(node, 'pPr', ...path)).find((value) => value !== undefined);
    const outline = countOf(inherited('outlineLvl') ?? `${bodyOutlineLevel}`);
    const listId = inherited('numPr', 'numId') ?? '';
    const stated = inherited('numPr', 'ilvl');
    const depth = Math.min(
      stated ? countOf(stated) : (numbering.depthOfStyle(listId, styleId) ?? 0),
      maxListDepth,
    );
    return paragraphBlock({
      text: joinRuns(runs, references),
      // A style's id is translated with Word's interface; its name is not.
      styleName: valueAt(styles.get(styleId), 'name') ?? styleId,
      level: outline < bodyOutlineLevel ? outline + 1 : undefined,
      marker: numbering.next(listId, depth),
      depth,
      fonts: runs.map(({ font = '' }) => font),
    });
  }

  function blocksIn(parent: XmlNode | undefined, part: Part): Block[] {
    const context: TextContext = { part, styleChain, markOf, fields: [] };
    let carried: WordRun[] = [];
    return descendants(parent, /^(?:p|tbl|altChunk)$/).flatMap((node, at, nodes) => {
      if (isNamed(node, 'tbl')) return tableBlock(wordCells(node, (cell) => blocksIn(cell, part)));
      if (isNamed(node, 'altChunk'))
        return markupBlock(
          'paragraph',
          references.embed({ kind: 'Text', ...fileAt(part, part.related(node)) }),
        );
      const paragraphStyles = styleChain(valueAt(node, 'pPr', 'pStyle'));
      const runs = [...carried, ...runsOf(node, paragraphStyles, context)];
      // A paragraph whose end is deleted or hidden runs on into the next, and takes no number.
      const properties = childAt(node, 'pPr') ?? {};
      const isEndless =
        childAt(properties, 'rPr', 'del') ||
        childAt(properties, 'rPr', 'moveFrom') ||
        (isOn(inheritedProperty([properties, ...paragraphStyles], 'vanish')) &&
          !runs.some(({ text }) => text));
      carried = isEndless && isNamed(nodes[at + 1], 'p') ? runs : [];
      if (carried === runs || (isEndless && runs.length === 0)) return [];
      const boxes = runs.flatMap(({ textBoxes = [] }) => textBoxes);
      return [blockOf(node, runs), ...boxes.flatMap((box) => blocksIn(box, part))];
    });
  }

  function partBlocks(part: Part, read = (): Block[] => blocksIn(part.root, part)): Block[] {
    const blocks = read();
    part.skipUnused();
    return blocks;
  }

  async function marginBlocks(kind: 'header' | 'footer'): Promise<Block[]> {
    const isShown: Record<string, boolean | undefined> = {
      first: sections.some((section) => isOn(childAt(section, 'titlePg'))),
      even: isOn(childAt(settings, 'evenAndOddHeaders')),
    };
    const names = sections
      .flatMap((section) => childrenNamed(section, `${kind}Reference`))
      .filter((node) => isShown[attribute(node, 'type') ?? ''] ?? true)
      .map((node) => document.related(node)?.target);
    const blocks: Block[][] = [];
    for (const name of new Set(names)) blocks.push(partBlocks(await document.open(name)));
    return pageMargin(kind, blocks.flat());
  }

  async function notesOf(kind: string): Promise<Block[]> {
    const part = await partOf(`${kind}s`);
    const notes = byAttribute(
      childrenNamed(part.root, kind).filter((note) => !/eparator|Notice/.test(attribute(note, 'type') ?? '')),
      'id',
    );
    const referred = [...(marks.get(kind)?.byId.keys() ?? [])];
    // A note that nothing refers to belongs to hidden or deleted text, but a comment may have lost its anchor.
    const ids = new Set(kind === 'comment' ? [...referred, ...notes.keys()] : referred);
    return partBlocks(part, () =>
      [...ids].flatMap((id = '') =>
        labelled(markOf(kind, id), blocksIn(notes.get(id), part), attribute(notes.get(id), 'author')),
      ),
    );
  }

  const blocks = [
    blocksIn(document.root, document),
    await marginBlocks('header'),
    await marginBlocks('footer'),
  ];
  for (const kind of noteKinds) blocks.push(await notesOf(kind));
  document.skipUnused();
  const joined = blocks.flatMap(joinLines);
  return [() => ({ blocks: joined })];
}

/** Each section's properties end it, either in its last paragraph or at the end of the body. */
function sectionsOf(document: XmlNode | undefined): XmlNode[] {
  return descendants(document, /^(?:p|sectPr)$/).flatMap((node) =>
    isNamed(node, 'p') ? (childAt(node, 'pPr', 'sectPr') ?? []) : node,
  );
}
