import { toHtml } from 'hast-util-to-html';
import type { Byline, TextContent } from '#core/clips/clip.ts';
import { HubError } from '#core/errors.ts';
import { markFormulas } from '#core/pages/formulas.ts';
import { normaliseCodeBlocks } from '#core/pages/listings.ts';
import { plainText } from '#core/pages/plain-text.ts';
import { attribute, element, findTags, type PageNode, rawText } from '#core/pages/tree.ts';
import { parse, readMarkup } from '../../saving/pages/worker/markup.ts';
import { applyStyleSheets } from '../../saving/pages/worker/style-sheets.ts';
import { bylineOf } from './byline.ts';
import { createMeasure } from './measures.ts';
import { showScriptedContent } from './scripted.ts';
import { selectArticle } from './selection.ts';

export interface Article {
  content: TextContent;
  title: string;
  byline: Byline;
  /** The share of the page's text that is not in the article, if that is much. */
  leftOut?: number;
}

// Much is a third of the page's prose, and at least some eighty words.
const [muchShare, muchLetters] = [1 / 3, 400];

/** Extracts a page's article. Returns the whole page if asked to, or if it has no clear article. */
export function articleOf(html: string, address: string, wholePage = false): Article {
  try {
    const parsed = showScriptedContent(parse(html));
    applyStyleSheets(parsed);
    const page = normaliseCodeBlocks(markFormulas(parsed));
    const base = findTags(page, 'base').map((node) => attribute(node, 'href'))[0] ?? '';
    const href = URL.canParse(base, address) ? new URL(base, address).href : address;
    const { nodes: selected, facts } = selectArticle(page, address);
    const nodes = wholePage || proseIn(selected) === 0 ? findTags(page, 'body') : selected;
    const markup = toHtml([element('base', [], { href }), ...nodes]);
    const [all, kept] = [proseIn(page), proseIn(nodes)];
    const [title = ''] = findTags(page, 'title', 'h1').map(rawText);
    return {
      content: { type: 'text', text: plainText(readMarkup(markup, address)), html: markup },
      title: facts.title || title,
      byline: bylineOf(facts),
      ...(all - kept > Math.max(muchLetters, all * muchShare) && {
        leftOut: Number((1 - kept / all).toFixed(2)),
      }),
    };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new HubError(
      'too_large',
      'The page is nested too deeply to read. Open it in a browser and copy it.',
    );
  }
}

/** Counts the letters that are in neither links nor the page's menus and footer. */
function proseIn(nodes: PageNode[]): number {
  const { all, linked } = createMeasure(({ tagName }) => tagName !== 'nav' && tagName !== 'footer')(
    element('div', nodes),
  );
  return all - linked;
}
