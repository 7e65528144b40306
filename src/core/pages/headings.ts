import {
  attribute,
  type Element,
  element,
  findAll,
  findTags,
  isBlank,
  type PageNode,
  rawText,
  replaceAll,
  styleOf,
  tagOf,
  text,
} from './tree.ts';

const minTitlePoints = 24;

/**
 * Returns the heading tag for an element, if it is one. Word processors write a title as a large paragraph.
 */
export function headingTag(node: Element): string | undefined {
  if (/^h[1-6]$/.test(node.tagName)) return node.tagName;
  if (attribute(node, 'role') === 'heading')
    return `h${/^[1-6]$/.exec(attribute(node, 'aria-level'))?.[0] ?? 2}`;
  if (node.tagName !== 'p') return undefined;
  const runs = node.children.filter((child) => !isBlank(child));
  const isLarge = (run: PageNode): boolean =>
    run.type === 'element' && Number(/^([\d.]+)pt$/.exec(styleOf(run, 'font-size'))?.[1]) >= minTitlePoints;
  const isTitle = attribute(node, 'class') === 'MsoTitle' || (runs.length > 0 && runs.every(isLarge));
  return isTitle && rawText(node).length < 200 ? 'h1' : undefined;
}

/** Builds a heading from tidied blocks. Blocks that are not paragraphs are placed after it. */
export function headingOf(tagName: string, blocks: PageNode[]): PageNode[] {
  const lines = blocks.flatMap((block) =>
    block.type === 'element' && block.tagName === 'p' && block.children.length > 0 ? [block.children] : [],
  );
  const content = lines.flatMap((line, index) => (index > 0 ? [text(' '), ...line] : line));
  const isPermalink = (node: Element): boolean =>
    node.tagName === 'a' && /^[#¶§🔗\u200b]$/u.test(rawText(node));
  // A heading's link within the page leads to itself, or back to the contents.
  const unwrap = (nodes: PageNode[]): PageNode[] =>
    replaceAll(nodes, (node) =>
      isPermalink(node)
        ? []
        : node.tagName === 'strong' || node.properties.target
          ? unwrap(node.children)
          : undefined,
    );
  const plain = unwrap(content);
  const last = plain.at(-1);
  if (last?.type === 'text') last.value = last.value.trimEnd();
  return [
    ...(plain.length > 0 ? [element(tagName, plain)] : []),
    ...blocks.filter((block) => tagOf(block) !== 'p'),
  ];
}

/** Fits a copy's headings below a title of the given level, and drops an opening one that only repeats it. */
export function demoteHeadings(nodes: PageNode[], title: string, level: number): PageNode[] {
  const [first] = nodes;
  const repeats =
    first &&
    /^h\d$/.test(tagOf(first)) &&
    findTags([first], 'img').length === 0 &&
    startsWithHeading(title, rawText(first));
  const kept = repeats && nodes.length > 1 ? nodes.slice(1) : nodes;
  const headings = findAll(kept, ({ tagName }) => /^h\d$/.test(tagName));
  const used = [...new Set(headings.map(({ tagName }) => tagName))].sort();
  for (const heading of headings)
    heading.tagName = `h${Math.min(6, level + 1 + used.indexOf(heading.tagName))}`;
  return kept;
}

/** Whether a title starts with the heading. A page's title is often its heading and then the site's name. */
function startsWithHeading(title: string, heading: string): boolean {
  const [whole, start] = [title.trim().toLowerCase(), heading.trim().toLowerCase()];
  return whole.startsWith(start) && /^(?:$|\s[-–—|·•]\s)/.test(whole.slice(start.length));
}
