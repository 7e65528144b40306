import { findAll, findTags, type PageNode, rawText, tagOf } from './tree.ts';

/** Fits a copy's headings below a title of the given level, and drops an opening one that only repeats it. */
export function underTitle(nodes: PageNode[], title: string, level: number): PageNode[] {
  const [first] = nodes;
  const repeats =
    first &&
    /^h\d$/.test(tagOf(first)) &&
    findTags([first], 'img').length === 0 &&
    opens(title, rawText(first));
  const kept = repeats && nodes.length > 1 ? nodes.slice(1) : nodes;
  const headings = findAll(kept, ({ tagName }) => /^h\d$/.test(tagName));
  const used = [...new Set(headings.map(({ tagName }) => tagName))].sort();
  for (const heading of headings)
    heading.tagName = `h${Math.min(6, level + 1 + used.indexOf(heading.tagName))}`;
  return kept;
}

/** A page's title is often its heading and then the site's name. */
function opens(title: string, heading: string): boolean {
  const [whole, start] = [title.trim().toLowerCase(), heading.trim().toLowerCase()];
  return whole.startsWith(start) && /^(?:$|\s[-–—|·•]\s)/.test(whole.slice(start.length));
}
