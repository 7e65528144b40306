import { type Schema, sanitize } from 'hast-util-sanitize';
import type { PageNode } from '#core/pages/tree.ts';

const cell = ['colSpan', 'rowSpan', 'align'];

const schema: Schema = {
  tagNames:
    'a blockquote br caption code dd del div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 header hr img input li mark ol p pre section span strong sub sup table tbody td th thead time tr u ul'.split(
      ' ',
    ),
  attributes: {
    '*': [['dir', 'auto']],
    a: ['href'],
    code: [['className', /^language-[\w+#-]+$/]],
    div: [['className', 'table']],
    // A picture may refer only to a file in the page's own folder.
    img: [['src', /^[^/\\:]+$/], 'alt', 'width'],
    input: [['type', 'checkbox'], 'checked', 'disabled'],
    ol: ['start', ['type', 'a', 'A', 'i', 'I']],
    p: [['className', 'missing']],
    span: [['className', 'gap']],
    td: cell,
    th: cell,
    time: ['dateTime'],
    ul: [['className', 'files']],
  },
  protocols: { href: ['http', 'https', 'mailto', 'tel'] },
};

/** The final filter on a page's content. It does not rely on any earlier step. */
export function sanitise(nodes: PageNode[]): ReturnType<typeof sanitize> {
  return sanitize({ type: 'root', children: nodes }, schema);
}
