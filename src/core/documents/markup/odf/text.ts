// The text of an OpenDocument file, which is the same in a document, a sheet and a slide.
import type { Block, Cell } from '../../document.ts';
import { checkTableSize, markupBlock, tableBlock } from '../blocks.ts';
import { isAbsoluteAddress } from '../package.ts';
import { cellText, joinLines, labelled, paragraphBlock } from '../paragraphs.ts';
import type { References } from '../references.ts';
import { joinRuns, type Run, textInFont } from '../runs.ts';
import {
  attribute,
  childAt,
  contentOf,
  countOf,
  descendants,
  isNamed,
  isTrue,
  localName,
  type XmlNode,
} from '../xml.ts';
import { controlText, fieldmarkText } from './forms.ts';
import { type Counts, nextMarker } from './numbering.ts';
import type { Styles, TextStyle } from './styles.ts';

export interface TextContext {
  styles: Styles;
  references: References;
  /** The controls of the document's forms, by their ids. */
  controls: Map<string | undefined, XmlNode>;
  /** The mark of the picture or object in a frame. */
  frameMark(frame: XmlNode): string;
}

export interface TextReader {
  blocksIn(parent: XmlNode | undefined): Block[];
  /** A paragraph's text with its spaces and breaks but without links, under a style that it inherits. */
  textOf(paragraph: XmlNode, inherited?: TextStyle): string;
  /** The notes and comments met since the last call. */
  takeNotes(): Block[];
}

interface ListItem {
  marker?: string;
  depth: number;
}

const shapeName =
  /^(?:frame|custom-shape|rect|ellipse|circle|polygon|path|line|connector|caption|g|control)$/;
const withoutText =
  /^(?:tracked-changes|forms|[\w-]+-decls|[\w-]+-source|number|title|desc|binary-data|enhanced-geometry|page-number|notes)$/;
const maxSpaces = 1000;

export function createTextReader({ styles, references, controls, frameMark }: TextContext): TextReader {
  const [notes, comments]: [Block[][], Block[][]] = [[], []];
  const continued = new Map<string | undefined, Counts>();
  const outline: Counts = [];
  let commentCount = 0;

  function runsOf(parent: XmlNode, style: TextStyle, boxes: XmlNode[]): (Run & TextStyle)[] {
    return contentOf(parent).flatMap((node): Run | Run[] => {
      const name = localName(node.name);
      const inside = (more: TextStyle = {}): Run[] => runsOf(node, { ...style, ...more }, boxes);
      if (name === 'span') return inside(styles.textStyle('text', node));
      const styled = (text: string): Run[] => (style.isHidden ? [] : [{ ...style, text }]);
      if (!name) return styled(textInFont((node.text ?? '').replace(/[ \t\r\n]+/g, ' '), style.font));
      if (name === 's') return styled(' '.repeat(Math.min(countOf(attribute(node, 'c')) || 1, maxSpaces)));
      if (name === 'tab' || name === 'line-break') return styled(name === 'tab' ? '\t' : '\n');
      const address = name === 'a' ? (attribute(node, 'href') ?? '') : '';
      if (isAbsoluteAddress(address)) return inside({ url: address });
      if (style.isHidden || (name === 'hidden-text' && isTrue(attribute(node, 'is-hidden')))) return [];
      if (name === 'note' || name === 'annotation') return { text: noteMark(node) };
      if (name === 'ruby-text') return [{ text: '(' }, ...inside(), { text: ')' }];
      if (name.startsWith('fieldmark')) return { text: fieldmarkText(node) };
      // A field with the document's title is `text:title`, and the title of a shape `svg:title`.
      if (!shapeName.test(name)) return withoutText.test(name) && node.name !== 'text:title' ? [] : inside();
      boxes.push(node);
      return { text: shapeMark(node) };
    });
  }

  function shapeMark(shape: XmlNode): string {
    const control = isNamed(shape, 'control') && controls.get(attribute(shape, 'control'));
    return control ? controlText(control) : isNamed(shape, 'frame') ? frameMark(shape) : '';
  }

  function noteMark(node: XmlNode): string {
    const isComment = isNamed(node, 'annotation');
    const mark = isComment
      ? `[comment ${++commentCount}]`
      : `[${childAt(node, 'note-citation')?.text ?? ''}]`;
    const blocks = blocksIn(isComment ? node : childAt(node, 'note-body'));
    (isComment ? comments : notes).push(labelled(mark, blocks, childAt(node, 'creator')?.text));
    return mark;
  }

  function paragraphBlocks(node: XmlNode, item?: ListItem): Block[] {
    if (descendants(node, /^hidden-paragraph$/).some((field) => isTrue(attribute(field, 'is-hidden'))))
      return [];
    const boxes: XmlNode[] = [];
    const runs = runsOf(node, styles.textStyle('paragraph', node), boxes);
    const chain = styles.chain('paragraph', attribute(node, 'style-name'));
    // An automatic style, such as P1, only adjusts the one that the author chose.
    const styleName = chain
      .map((style) => attribute(style, 'name') ?? '')
      .find((name) => !/^M?P\d+$/.test(name));
    const level = isNamed(node, 'h')
      ? Math.min(countOf(attribute(node, 'outline-level')) || 1, 10)
      : undefined;
    const isUnnumbered =
      isTrue(attribute(node, 'is-list-header')) ||
      chain.map((style) => attribute(style, 'list-style-name')).find((name) => name !== undefined) === '';
    const numbered =
      level && !item && !isUnnumbered
        ? nextMarker(styles.outline, outline, level - 1, attribute(node, 'start-value'), references)
        : undefined;
    const block = paragraphBlock({
      text: joinRuns(runs, references),
      styleName: styleName?.replaceAll('_20_', ' '),
      level,
      marker: item?.marker ?? numbered,
      depth: item?.depth,
      fonts: runs.map(({ font = '' }) => font),
    });
    return [block, ...boxes.flatMap(blocksIn)];
  }

  function listBlocks(list: XmlNode, depth: number, outerStyle?: string, outerCounts?: Counts): Block[] {
    const [first] = descendants(list, /^[ph]$/);
    const ofParagraph = styles
      .chain('paragraph', attribute(first, 'style-name'))
      .map((style) => attribute(style, 'list-style-name'));
    const styleName = attribute(list, 'style-name') ?? outerStyle ?? ofParagraph.find(Boolean);
    const before =
      attribute(list, 'continue-list') ??
      (isTrue(attribute(list, 'continue-numbering')) && `style ${styleName}`);
    const counts = outerCounts ?? ((before && continued.get(before)) || []);
    if (!outerCounts)
      for (const key of [attribute(list, 'id'), `style ${styleName}`]) continued.set(key, counts);
    return (list.children ?? []).flatMap((item) =>
      (item.children ?? [])
        .filter(({ name }) => name && !/:(?:number|soft-page-break)$/.test(name))
        .flatMap((node, at) => {
          if (isNamed(node, 'list')) return listBlocks(node, depth + 1, styleName, counts);
          if (!isNamed(node, 'p') && !isNamed(node, 'h')) return blocksIn({ children: [node] });
          const style = styles.listStyle(attribute(item, 'style-override') ?? styleName);
          const isCounted = at === 0 && isNamed(item, 'list-item');
          const marker = isCounted
            ? nextMarker(style, counts, depth, attribute(item, 'start-value'), references)
            : undefined;
          return paragraphBlocks(node, { marker, depth });
        }),
    );
  }

  function cellsOf(table: XmlNode): Cell[] {
    const cells: Cell[] = [];
    let row = 0;
    for (const line of descendants(table, /^table-row$/)) {
      const own: Omit<Cell, 'row'>[] = [];
      let col = 0;
      for (const node of descendants(line, /^(?:covered-)?table-cell$/)) {
        const count = (name: string): number => countOf(attribute(node, `number-${name}`)) || 1;
        const [text, repeats] = [cellText(blocksIn(node)), count('columns-repeated')];
        const [rowSpan, colSpan] = [count('rows-spanned'), count('columns-spanned')];
        // An embedded sheet repeats an empty cell to its last column and row.
        const kept = isNamed(node, 'table-cell') && (text || repeats === 1) ? repeats : 0;
        if (kept > 0) checkTableSize(row + rowSpan, col + kept + colSpan);
        for (let at = 0; at < kept; at++) own.push({ col: col + at, rowSpan, colSpan, text });
        col += repeats;
      }
      const repeats = own.some(({ text }) => text)
        ? countOf(attribute(line, 'number-rows-repeated')) || 1
        : 1;
      checkTableSize(row + repeats, own.length);
      for (const end = row + repeats; row < end; row++) for (const cell of own) cells.push({ row, ...cell });
    }
    return cells;
  }

  function blocksIn(parent: XmlNode | undefined): Block[] {
    const blocks = (parent?.children ?? []).flatMap((node): Block[] => {
      const name = localName(node.name);
      if (name === 'p' || name === 'h') return paragraphBlocks(node);
      if (name === 'list') return listBlocks(node, 0);
      if (name === 'table') return [tableBlock(cellsOf(node))];
      if (name === 'annotation') return labelled('[comment]', blocksIn(node), childAt(node, 'creator')?.text);
      const isChartTitle = node.name === 'chart:title';
      if (
        (withoutText.test(name) && !isChartTitle) ||
        /^(?:none|false)$/.test(attribute(node, 'display') ?? '')
      )
        return [];
      if (name === 'frame' && attribute(node, 'class') === 'title')
        return [paragraphBlock({ text: cellText(blocksIn(node)), level: 1 })];
      const mark = shapeName.test(name) ? shapeMark(node) : '';
      return [...(mark ? [markupBlock('paragraph', mark)] : []), ...blocksIn(node)];
    });
    return joinLines(blocks);
  }

  return {
    blocksIn,
    textOf: (paragraph, inherited = {}) =>
      joinRuns(
        runsOf(paragraph, { ...inherited, ...styles.textStyle('paragraph', paragraph) }, []).map((run) => ({
          ...run,
          url: undefined,
        })),
        references,
      ),
    takeNotes: () => [...notes.splice(0), ...comments.splice(0)].flat(),
  };
}
