import type { Block } from '../../document.ts';
import { collapseWhitespace, markupBlock } from '../blocks.ts';
import { labelled } from '../paragraphs.ts';
import type { Draft } from '../references.ts';
import { attribute, byAttribute, childAt, childrenNamed, descendants, type XmlNode } from '../xml.ts';
import { textBodyBlocks } from './drawing-text.ts';
import { graphicMarks } from './graphics.ts';
import type { Part } from './parts.ts';
import { placeholderOf, shapeBlocks, shapesIn } from './shapes.ts';

const isOff = (node: XmlNode | undefined, name: string): boolean =>
  /^(?:0|false)$/.test(attribute(node, name) ?? '');
const isTitle = (shape: XmlNode): boolean => /^(?:title|ctrTitle)$/.test(placeholderOf(shape)?.type ?? '');

/** A page for each slide: its title, its shapes, the speaker's notes, and comments. */
export async function pptxDraft(presentation: Part): Promise<Draft> {
  const slides = childrenNamed(childAt(presentation.root, 'sldIdLst'), 'sldId').map((node) =>
    presentation.related(node),
  );
  const authorParts = await Promise.all(
    ['commentAuthors', 'authors'].map((type) => presentation.open(presentation.targets(type)[0])),
  );
  const authors = byAttribute(
    authorParts.flatMap(({ root }) => root?.children ?? []),
    'id',
  );
  const templates = new Map<string | undefined, Part>();
  const shown = new Set<Part>();
  presentation.skipUnused();

  async function template(from: Part, type: string): Promise<Part> {
    const [name] = from.targets(type);
    const part = templates.get(name) ?? (await from.open(name));
    templates.set(name, part);
    return part;
  }

  /** Text that a layout or a master puts on every slide is given once. */
  function templateBlocks(part: Part): Block[] {
    if (shown.has(part)) return [];
    shown.add(part);
    return shapesIn(part.root)
      .filter((shape) => !placeholderOf(shape))
      .flatMap((shape) => textBodyBlocks(part, childAt(shape, 'txBody')));
  }

  async function commentsOf(slide: Part): Promise<Block[]> {
    const part = await slide.open(slide.targets('comments')[0]);
    const threads = childrenNamed(part.root, 'cm').flatMap((node) => [node, ...descendants(node, /^reply$/)]);
    return threads.flatMap((node) =>
      labelled(
        '[comment]',
        [
          markupBlock('paragraph', childAt(node, 'text')?.text?.trim() ?? ''),
          ...textBodyBlocks(part, childAt(node, 'txBody')),
        ],
        attribute(authors.get(attribute(node, 'authorId')), 'name'),
      ),
    );
  }

  return slides.map((relationship, index) => async () => {
    const slide = await presentation.open(relationship?.target);
    if (!slide.root) slide.references.skip(`slide ${index + 1} (not in the file)`);
    const layout = await template(slide, 'slideLayout');
    const master = await template(layout, 'slideMaster');
    const notes = await slide.open(slide.targets('notesSlide')[0]);
    const shapes = shapesIn(slide.root).filter((shape) => placeholderOf(shape)?.type !== 'sldNum');
    const behind = isOff(slide.root, 'showMasterSp')
      ? []
      : isOff(layout.root, 'showMasterSp')
        ? [layout]
        : [layout, master];
    const blocks = [
      ...(isOff(slide.root, 'show') ? [markupBlock('paragraph', '[Hidden slide]')] : []),
      ...shapes.filter(isTitle).map((shape) => titleBlock(slide, shape)),
      ...shapes.flatMap((shape) =>
        isTitle(shape) ? [] : shapeBlocks(slide, shape, listStylesOf(shape, layout, master)),
      ),
      // A deck made from a PDF has each page as a slide's background.
      markupBlock('paragraph', graphicMarks(slide, childAt(slide.root, 'cSld', 'bg') ?? {})),
      ...behind.flatMap(templateBlocks),
      ...labelled(
        '[notes]',
        shapesIn(notes.root).flatMap((shape) =>
          (placeholderOf(shape)?.type ?? 'body') === 'body' ? shapeBlocks(notes, shape) : [],
        ),
      ),
      ...(await commentsOf(slide)),
    ];
    slide.skipUnused();
    return { blocks };
  });
}

function titleBlock(slide: Part, shape: XmlNode): Block {
  const lines = textBodyBlocks(slide, childAt(shape, 'txBody')).map(({ text }) => text);
  return markupBlock('heading', collapseWhitespace(lines.join(' ')), { level: 1 });
}

/** A placeholder has bullets because its layout or its master says so. */
function listStylesOf(shape: XmlNode, layout: Part, master: Part): XmlNode[] {
  const own = placeholderOf(shape);
  if (!own) return [];
  const find = ({ root }: Part, key: 'type' | 'index'): XmlNode | undefined =>
    shapesIn(root).find((other) => own[key] !== undefined && placeholderOf(other)?.[key] === own[key]);
  return [
    childAt(find(layout, 'index') ?? find(layout, 'type'), 'txBody', 'lstStyle'),
    childAt(find(master, 'type'), 'txBody', 'lstStyle'),
    /^(?:body|obj)$/.test(own.type) ? childAt(master.root, 'txStyles', 'bodyStyle') : undefined,
  ].filter((style) => style !== undefined);
}
