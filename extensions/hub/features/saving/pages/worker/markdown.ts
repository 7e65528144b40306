import { defaultHandlers, type Handle, toMdast } from 'hast-util-to-mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { type Options, toMarkdown } from 'mdast-util-to-markdown';
import { hasOwnLabels, withWrittenLabels } from '#core/pages/lists.ts';
import { isInline } from '#core/pages/paragraphs.ts';
import { placeCells } from '#core/pages/tables.ts';
import {
  attribute,
  type Element,
  element,
  elementsOf,
  findTags,
  type PageNode,
  rawText,
  replaceAll,
  tagOf,
  text,
} from '#core/pages/tree.ts';
import { sanitise } from './sanitise.ts';

// These are escaped because Obsidian uses them for tags, mathematics, highlights, comments, templates and
// block ids.
const obsidianSigns = { '#': '[^\\s#]', $: undefined, '=': '=', '%': '%', '<': '%', '^': '\\w' };

const options: Options = {
  bullet: '-',
  rule: '-',
  extensions: [gfmToMarkdown({ tablePipeAlign: false })],
  unsafe: Object.entries(obsidianSigns).map(([character, after]) => ({
    character,
    after,
    inConstruct: 'phrasing',
    notInConstruct: ['autolink', 'destinationLiteral', 'destinationRaw'],
  })),
  // No blank line goes between list items, or before a sublist that may directly follow its item's text.
  join: [
    (left, right, parent) => {
      if (parent.type !== 'listItem') return parent.type === 'list' ? 0 : undefined;
      return left.type === 'paragraph' && right.type === 'list' && (right.start ?? 1) === 1 ? 0 : 1;
    },
  ],
};
// Obsidian and its plug-ins execute code blocks in these languages, so the language is removed.
const runnable = /^language-(?:dataview|datacore|query|tasks|base$|js-engine|meta-bind|button|run-)/;

const asHtml: Handle = (state, node) => [
  { type: 'html', value: `<${node.tagName}>` },
  ...(state.all(node) as never[]),
  { type: 'html', value: `</${node.tagName}>` },
];

export function renderMarkdown(nodes: PageNode[]): string {
  const notes = findTags(nodes, 'note-text').map(({ children, properties }) =>
    element('div', children, { dataNote: properties.name }),
  );
  const tree = toMdast(sanitise(simplified([...nodes, ...notes])), {
    handlers: {
      a: link,
      div: blockOrNote,
      math: formula,
      sub: asHtml,
      sup: raisedOrReference,
      u: asHtml,
      mark: asHtml,
      // A Markdown table row must be one line, so line breaks in cells become `<br>`.
      td: cell,
      th: cell,
    },
  });
  return toMarkdown(tree, options);
}

/** A formula is written unescaped. TeX ignores the spaces that keep it from being a tag or a link as well. */
const formula: Handle = (_, node) => {
  const inert = attribute(node as Element, 'alttext')
    .replace(/<(?! )|\](?=[([])|!(?=\[)|[[%](?=[[%])/g, '$& ')
    .replace(/(?<!\\)\$([^$]+)\$/g, '\\($1\\)')
    .replace(/`|(?<!\\)\$|^~~~/g, '')
    .trim();
  // On a line of its own, a leading sign would start a list, a quotation or a heading.
  const value = node.properties.display ? `$$\n${inert.replace(/^[-+*>#=]/, '{}$&')}\n$$` : `$${inert}$`;
  return { type: 'html', value };
};

const link: Handle = (state, node) =>
  node.properties.id
    ? { type: 'html', value: `<a id="${node.properties.id}"></a>` }
    : defaultHandlers.a(state, node);

const raisedOrReference: Handle = (state, node, parent) =>
  node.properties.dataNote
    ? { type: 'footnoteReference', identifier: String(node.properties.dataNote) }
    : asHtml(state, node, parent);

const blockOrNote: Handle = (state, node) => {
  const children = state.toFlow(state.all(node));
  const identifier = node.properties.dataNote;
  return identifier ? { type: 'footnoteDefinition', identifier: String(identifier), children } : children;
};

const cell: Handle = (state, node) => ({
  type: 'tableCell',
  children: withHtmlBreaks(state.all(node)) as never[],
});

function withHtmlBreaks(nodes: { type: string }[]): unknown[] {
  return nodes.map((node) => (node.type === 'break' ? { type: 'html', value: '<br>' } : node));
}

function simplified(nodes: PageNode[]): PageNode[] {
  return replaceAll(nodes, (node) => {
    if (node.tagName === 'table') return asGrid(node);
    if (node.tagName === 'note-text') return [];
    if (node.tagName === 'note-reference')
      return [element('sup', [text(`[${node.properties.label}]`)], { dataNote: node.properties.name })];
    // Markdown's own lists are numbered 1, 2, 3 whatever is written.
    if (hasOwnLabels(node) || (node.tagName === 'ol' && node.properties.type))
      return simplified([withWrittenLabels(node)]);
    if (node.tagName === 'span') return [element('em', [text(`(${rawText(node)})`)])];
    if (node.tagName === 'dl') return simplified(node.children);
    if (node.tagName === 'dt') return [element('p', [element('strong', oneLine(node.children))])];
    if (node.tagName === 'dd') return [element('div', simplified(node.children))];
    return runnable.test(attribute(node, 'class')) ? [element('code', node.children)] : undefined;
  });
}

/** Markdown has no merged cells or captions, and a table's first row is always its header. */
function asGrid(table: Element): PageNode[] {
  const rows = findTags(table.children, 'tr');
  const cells = placeCells(rows);
  const columns = cells.reduce((most, { col, colSpan }) => Math.max(most, col + colSpan), 0);
  const grid = rows.map((_, row) => Array.from({ length: columns }, () => element(row === 0 ? 'th' : 'td')));
  for (const { row, col, node } of cells)
    Object.assign(grid[row]?.[col] ?? {}, {
      children: oneLine(node.children).map(withoutBars),
      properties: { align: node.properties.align },
    });
  const captions = elementsOf(table).filter(({ tagName }) => tagName === 'caption');
  return [
    ...captions.map(({ children }) => element('p', oneLine(children))),
    element(
      'table',
      grid.map((row) => element('tr', row)),
    ),
  ];
}

/** A bar would end the cell, and a line of its own the row. */
function withoutBars(node: PageNode): PageNode {
  if (node.type === 'text') return node;
  if (node.tagName !== 'math') return { ...node, children: node.children.map(withoutBars) };
  const tex = attribute(node, 'alttext').replaceAll('\\|', '\\Vert ').replaceAll('|', '\\vert ');
  return element('math', node.children, { alttext: tex });
}

/** Blocks become runs of text with breaks between them. */
function oneLine(nodes: PageNode[]): PageNode[] {
  return nodes.flatMap((node, index) => {
    if (node.type === 'text' || isInline(node) || node.tagName === 'span') return simplified([node]);
    if (node.tagName === 'note-text') return [];
    const start = index > 0 ? [element('br')] : [];
    if (node.tagName === 'ol')
      return [
        ...start,
        ...oneLine(elementsOf(withWrittenLabels(node)).map(({ children }) => element('div', children))),
      ];
    if (tagOf(node) === 'pre')
      return [
        ...start,
        ...oneLine(
          rawText(node)
            .split('\n')
            .map((line) => element('p', [element('code', [text(line)])])),
        ),
      ];
    return [...start, ...(node.tagName === 'li' ? [text('• ')] : []), ...oneLine(node.children)];
  });
}
