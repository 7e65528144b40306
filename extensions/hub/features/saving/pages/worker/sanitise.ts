import { type Schema, sanitize } from 'hast-util-sanitize';
import type { PageNode } from '#core/pages/tree.ts';

const cell = ['colSpan', 'rowSpan', 'align'];

const textTags =
  'a blockquote br caption code dd del div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 header hr img input li mark ol p pre section span strong sub sup table tbody td th thead time tr u ul';
const mathTags =
  'math menclose mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover none';
const mathAttributes = [
  ...'accent accentunder alttext depth display displaystyle fence form height largeop linethickness lspace mathvariant maxsize minsize movablelimits notation rspace scriptlevel separator stretchy symmetric voffset width'.split(
    ' ',
  ),
  ['className', 'tml-left', 'tml-right'] as [string, ...string[]],
];
const forEach = <Value>(tags: string, value: Value): Record<string, Value> =>
  Object.fromEntries(tags.split(' ').map((tag) => [tag, value]));

const schema: Schema = {
  tagNames: `${textTags} ${mathTags}`.split(' '),
  // A saved page has no script that an id could mislead.
  clobber: [],
  attributes: {
    ...forEach(mathTags, mathAttributes),
    ...forEach('h2 h3 h4 h5 h6', ['id']),
    '*': [['dir', 'auto']],
    a: ['href', 'id'],
    sup: ['dataNote'],
    code: [['className', /^language-[\w+#-]+$/]],
    div: [['className', 'table', 'note'], 'id', 'dataNote'],
    // A picture may refer only to a file in the page's own folder.
    img: [['src', /^[^/\\:]+$/], 'alt', 'width'],
    input: [['type', 'checkbox'], 'checked', 'disabled'],
    ol: ['start', ['type', 'a', 'A', 'i', 'I']],
    p: [['className', 'missing']],
    span: [['className', 'gap']],
    td: cell,
    th: cell,
    time: ['dateTime'],
    ul: [['className', 'files', 'labelled']],
  },
  protocols: { href: ['http', 'https', 'mailto', 'tel'] },
};

/** The final filter on a page's content. It does not rely on any earlier step. */
export function sanitise(nodes: PageNode[]): ReturnType<typeof sanitize> {
  return sanitize({ type: 'root', children: nodes }, schema);
}
