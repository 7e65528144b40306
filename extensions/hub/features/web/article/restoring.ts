import { isHidden } from '#core/pages/prune.ts';
import { isCallout } from '#core/pages/tidy.ts';
import {
  attribute,
  descendants,
  type Element,
  elementsOf,
  findAll,
  findTags,
  type PageNode,
  rawText,
} from '#core/pages/tree.ts';
import { createMeasure } from './measures.ts';

const phraseTag = /^(?:a|abbr|b|br|cite|code|em|i|kbd|label|span|strong|sub|sup|time|var)$/;
const clutterName =
  /comments?\b|related|share|social|newsletter|subscri|promo|advert|sponsor|widget|author|avatar|logo|\bads?\b/i;
const noteName =
  /admonition|callout|\b(?:note|warning|caution|danger|important|tip|footnotes?|citation|alert-(?:info|success))\b/i;
// A longer span is a tooltip or a card.
const maxPhraseLetters = 60;

const isHeading = ({ tagName }: Element): boolean => /^h\d$/.test(tagName);
const namesOf = (node: Element): string => `${attribute(node, 'class')} ${attribute(node, 'role')}`;
const lettersOf = (value: string): string => value.replace(/[^\p{L}\p{N}]+/gu, '').toLowerCase();

/**
 * Adds to `kept` what belongs to the article, though its tag or name is also used for clutter: the words of a
 * sentence, headings, sections, code, asides and pictures.
 */
export function restoreContent(root: Element, kept: Set<Element>, title: string): void {
  const measure = createMeasure();
  const order = descendants([root]);
  const hasWords = (node: Element): boolean =>
    node.children.some((child) => child.type === 'text' && measure(child).all > 0);
  const writing = order.filter((node) => kept.has(node) && hasWords(node));
  const places = new Map(order.map((node, index) => [node, index]));
  const placeOf = (node: Element | undefined): number => places.get(node ?? root) ?? 0;
  const isWithinText = (node: Element): boolean =>
    placeOf(node) > placeOf(writing[0]) && placeOf(node) < placeOf(writing.at(-1));
  const keep = (nodes: PageNode[]): void => {
    for (const node of descendants(nodes)) kept.add(node);
  };
  /** Teasers for other pages have links for headings or items. */
  const isProse = (node: Element): boolean =>
    measure(node).linked <= measure(node).all / 2 &&
    findTags([node], 'form', 'nav', 'iframe').length === 0 &&
    !findAll([node], isHeading).some((heading) => measure(heading).linked > measure(heading).all / 2);

  const sentences = new Set(writing);
  for (const node of sentences)
    for (const child of elementsOf(node)) if (phraseTag.test(child.tagName)) sentences.add(child);
  let keptLetters: string | undefined;

  function belongs(node: Element, parent: Element): boolean {
    if (node.tagName === 'math') return true;
    if (phraseTag.test(node.tagName))
      return sentences.has(parent) && (node.tagName !== 'span' || measure(node).all < maxPhraseLetters);
    if (clutterName.test(namesOf(node))) return false;
    if (/^(?:img|picture)$/.test(node.tagName))
      return !clutterName.test(namesOf(parent) + attribute(node, 'alt'));
    if (node.tagName === 'figure') return isProse(node) && findTags([node], 'img').length > 0;
    // Defuddle takes a short list or line for a byline. Clutter has a class, to be styled by.
    if (/^(?:p|[dou]l|table)$/.test(node.tagName) && !attribute(node, 'class') && isProse(node))
      if (isWithinText(node) || (node.tagName !== 'p' && placeOf(node) > placeOf(writing[0]))) return true;
    return isAside(node, parent) || (isSection(node, parent) && isProse(node));
  }

  function isAside(node: Element, parent: Element): boolean {
    if (noteName.test(namesOf(node))) return true;
    if (!isCallout(node) && !/\b(?:aside|alert|sidebar|infobox)\b/.test(namesOf(node))) return false;
    const before = elementsOf(parent).findLast((each) => kept.has(each) && placeOf(each) < placeOf(node));
    const followsText =
      before &&
      (parent !== root || root.tagName === 'article' || before.tagName === 'p') &&
      findTags([before], 'p').length > 0;
    const isAmongText = isWithinText(node) || followsText === true;
    const teasers = findTags([node], 'a').filter(
      (link) => measure(link).all > 20 || findTags([link], 'img').length > 0,
    );
    return isAmongText && isProse(node) && teasers.length < 2 && !isPullQuote(node);
  }

  function isPullQuote(node: Element): boolean {
    keptLetters ??= lettersOf(writing.map(rawText).join(''));
    return keptLetters.includes(lettersOf(rawText(node)));
  }

  /** A manual's sections are made alike, and one may be named `error-handling` or `comments`. */
  function isSection(node: Element, parent: Element): boolean {
    if (!/^(?:section|dl)$/.test(node.tagName) && !/\bsect(?:ion|\d)\b/.test(namesOf(node))) return false;
    const shapeOf = (each: Element): string =>
      `${each.tagName} ${attribute(each, 'class')} ${findAll(each.children, (child) => isHeading(child) || child.tagName === 'dt').length > 0}`;
    const own = shapeOf(node);
    return (
      own.endsWith('true') &&
      [parent, ...elementsOf(parent)].some((each) => kept.has(each) && shapeOf(each) === own)
    );
  }

  for (const parent of order.filter((node) => kept.has(node))) {
    if (parent.tagName === 'pre' || parent.tagName === 'math') keep([parent]);
    for (const child of elementsOf(parent)) {
      if (kept.has(child) || isHidden(child) || /^(?:nav|footer|form)$/.test(child.tagName)) continue;
      if (child.properties.ariaHidden !== 'true' && belongs(child, parent)) keep([child]);
      else if (!/comment/i.test(`${namesOf(child)} ${attribute(child, 'id')}`)) {
        keep(findTags([child], 'pre'));
        if (isWithinText(child)) keep(findTags([child], 'blockquote').filter((quote) => !isPullQuote(quote)));
      }
    }
  }

  // A heading belongs to the article if the words that follow it do, and it is not the title again.
  let isNextKept = false;
  const blocks = findAll(
    [root],
    (node) => isHidden(node) || isHeading(node) || hasWords(node) || node.tagName === 'pre',
  );
  for (const node of blocks.filter((each) => measure(each).all > 0).reverse()) {
    const isTitle = node.tagName === 'h1' && lettersOf(title).includes(lettersOf(rawText(node)));
    const isTeaser = findTags([node], 'a').some(
      (link) => /^[^#]/.test(attribute(link, 'href')) && measure(link).all > measure(node).all / 2,
    );
    if (isHeading(node) && isNextKept && !isTitle && !isTeaser && !clutterName.test(namesOf(node)))
      keep([node]);
    // A short line, such as an edit link or a date, may stand between them.
    if (isHeading(node) || measure(node).all > 12 || node.tagName === 'pre') isNextKept = kept.has(node);
    else isNextKept ||= kept.has(node) && /^(?:p|li|t[dh]|d[td]|code)$/.test(node.tagName);
  }
}
