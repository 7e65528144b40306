import { anchor, findInnerLinks, namesOf } from './anchors.ts';
import { markFootnotes } from './footnotes.ts';
import { markFormulas } from './formulas.ts';
import { headingOf, headingTag } from './headings.ts';
import { normaliseCodeBlocks } from './listings.ts';
import { checkbox, listOf } from './lists.ts';
import { applyMarks, type Marks, marksWithin } from './marks.ts';
import { linkToEmbedded, picturesOf } from './media.ts';
import { joinCodeParagraphs, paragraphs } from './paragraphs.ts';
import { prune } from './prune.ts';
import { resolveUrl, safeLink } from './references.ts';
import { cellProperties, holdsData, tableOf } from './tables.ts';
import {
  attribute,
  type Element,
  element,
  findTags,
  hasClass,
  type PageNode,
  rawText,
  styleOf,
  tagOf,
  text,
} from './tree.ts';
import { convertWordLists } from './word-lists.ts';

const plainBlock =
  /^(?:p|div|address|article|body|caption|center|details|fieldset|footer|form|header|hgroup|legend|li|main|nav|section|summary|table|t[dhr])$/;

const calloutClass = /^(?:admonition|callout|markdown-alert|theme-admonition|notecard)$/;

/**
 * Rebuilds a parsed copy from a few plain elements, with none of its styles. Addresses become absolute,
 * and each picture lists its own in `sources`. `resolveAnchors` and `nameFootnotes` finish its inner links.
 */
export function tidy(parsed: PageNode[], pageAddress: string): PageNode[] {
  const declared = findTags(parsed, 'base').map((node) => attribute(node, 'href'))[0] ?? '';
  const base = resolveUrl(declared, pageAddress) ?? pageAddress;
  const withFormulas = markFormulas(parsed);
  const innerLinks = findInnerLinks(withFormulas, pageAddress);
  const targets = new Map(innerLinks.map(({ link, name }) => [attribute(link.node, 'href'), name]));
  const unplaced = new Set(targets.values());
  // An anchor waits for the next words, so that it is never a paragraph of its own.
  const waiting: Element[] = [];

  function rebuild(node: PageNode, outer: Marks): PageNode[] {
    if (node.type === 'text')
      return [...(/\S/.test(node.value) ? waiting.splice(0) : []), ...words(node.value, outer)];
    for (const name of namesOf(node)) if (unplaced.delete(name)) waiting.push(anchor(name));
    const tagName = isCallout(node) ? 'blockquote' : node.tagName;
    const marks = marksWithin(node, outer);
    if (tagName === 'a') {
      const href = attribute(node, 'href');
      // A link to `#` is a script's button.
      marks.link = href === '#' ? undefined : safeLink(href, base);
      marks.target = targets.get(href) ?? (href.startsWith('#') ? href.slice(1) || undefined : undefined);
    }
    const content = (): PageNode[] => node.children.flatMap((child) => rebuild(child, marks));
    const rebuildCell = (cell: Element): Element =>
      element(cell.tagName, compact(rebuild(cell, marks)), cellProperties(cell));

    switch (tagName) {
      case 'pre':
        return /\S/.test(rawText(node)) ? [node] : [];
      case 'math':
        return node.properties.display ? [element('p', [...waiting.splice(0), node])] : [node];
      case 'note-reference':
        return [node];
      case 'note-text':
        return [element(tagName, blocks(content()), node.properties)];
      case 'br':
      case 'hr':
        return [element(tagName)];
      case 'img':
      case 'picture':
        // An unclosed `<picture>` contains the text that follows it.
        if (/\S/.test(rawText(node))) return content();
        return picturesOf(node, base, marks.link).map((picture) => applyMarks(picture, marks));
      case 'iframe':
      case 'video':
      case 'audio':
        return linkToEmbedded(node, base);
      case 'input':
        return attribute(node, 'type') === 'checkbox' ? [checkbox(node.properties.checked === true)] : [];
      case 'ul':
      case 'ol':
      case 'menu':
        return listOf(node, (child) => compact(rebuild(child, marks)));
      case 'q':
        return [text('“'), ...content(), text('”')];
      case 'rt':
        return [text('('), ...content(), text(')')];
      case 'blockquote':
      case 'figure':
      case 'dl':
        return unlessEmpty(tagName, blocks(content()));
      case 'figcaption':
      case 'dt':
      case 'dd':
        return unlessEmpty(tagName, compact(content()));
    }
    if (tagName === 'table' && holdsData(node)) return tableOf(node, rebuildCell);
    const heading = headingTag(node);
    if (heading) return headingOf(heading, paragraphs(content()));
    if (!isBlock(node)) return content();
    const inner = paragraphs(content());
    return inner.length > 0 ? inner : paragraphs([element('br')]);
  }

  const copy = element('div', prune(markFootnotes(withFormulas, innerLinks)));
  return blocks(normaliseCodeBlocks(convertWordLists([copy])).flatMap((node) => rebuild(node, {})));
}

/** Whether an element is set apart from the text, as a warning is. */
export function isCallout(node: Element): boolean {
  return (
    node.tagName === 'aside' ||
    (hasClass(node, calloutClass) && /^(?:div|section|details)$/.test(node.tagName))
  );
}

function isBlock(node: Element): boolean {
  const display = styleOf(node, 'display');
  return plainBlock.test(node.tagName) ? !display.startsWith('inline') : display === 'block';
}

function words(value: string, marks: Marks): PageNode[] {
  const lines = marks.keepsLines ? value.split('\n') : [value];
  return lines.flatMap((line, index) => {
    const spaced = marks.keepsSpaces ? line : line.replace(/[ \t\n\r\f]+/g, ' ');
    return [...(index > 0 ? [element('br')] : []), ...(spaced ? [applyMarks(text(spaced), marks)] : [])];
  });
}

function blocks(nodes: PageNode[]): PageNode[] {
  return joinCodeParagraphs(paragraphs(nodes));
}

/** An item or a cell that is one paragraph, with or without sublists, needs no paragraph element. */
function compact(nodes: PageNode[]): PageNode[] {
  const all = blocks(nodes);
  const [first, ...rest] = all;
  const isLone =
    first?.type === 'element' && first.tagName === 'p' && rest.every((node) => /^[ou]l$/.test(tagOf(node)));
  return isLone ? [...first.children, ...rest] : all;
}

function unlessEmpty(tagName: string, children: PageNode[]): PageNode[] {
  return children.every((child) => tagOf(child) === 'note-text') ? children : [element(tagName, children)];
}
