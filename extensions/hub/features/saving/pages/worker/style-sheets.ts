import { selectAll } from 'hast-util-select';
import { attribute, findTags, type PageNode, rawText } from '#core/pages/tree.ts';

const meaningful =
  /list-style(?:-type)?\s*:[^;]*-(?:alpha|latin|roman)|vertical-align\s*:\s*(?:super|sub)\b/gi;
const maxRules = 50;

/** Gives elements the rules of the markup's own style sheets that letter a list or raise a text. */
export function applyStyleSheets(nodes: PageNode[]): void {
  const rules = findTags(nodes, 'style')
    .flatMap((sheet) =>
      rawText(sheet)
        .replace(/\/\*[^*]*\*\/|<!--|-->/g, '')
        .split('}'),
    )
    .map((rule) => rule.split('{').slice(-2))
    .map(([selector = '', body = '']) => ({ selector, declarations: body.match(meaningful) }))
    .filter(({ declarations }) => declarations)
    .slice(0, maxRules);
  // Of two declarations the later counts, and an element's own stay last.
  for (const { selector, declarations } of rules.reverse())
    for (const node of matching(selector, nodes))
      node.properties.style = [...(declarations ?? []), attribute(node, 'style')].join(';');
}

function matching(selector: string, nodes: PageNode[]): ReturnType<typeof findTags> {
  try {
    return selectAll(selector.trim(), { type: 'root', children: nodes }) as ReturnType<typeof findTags>;
  } catch {
    // It selects a state or a pseudo-element.
    return [];
  }
}
