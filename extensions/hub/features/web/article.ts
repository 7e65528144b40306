import { Readability } from '@mozilla/readability';
import { toHtml } from 'hast-util-to-html';
import { parseHTML } from 'linkedom';
import type { TextContent } from '#core/clips/clip.ts';
import { HubError } from '#core/errors.ts';
import { normaliseCodeBlocks } from '#core/pages/listings.ts';
import { plainText } from '#core/pages/plain-text.ts';
import { attribute, element, findTags, rawText } from '#core/pages/tree.ts';
import { parse, readMarkup } from '../saving/pages/worker/markup.ts';

/** Extracts a page's article, or returns the whole page if it has no clear article. */
export function articleOf(page: string, address: string): { content: TextContent; title: string } {
  try {
    const parsed = parse(page);
    const base = findTags(parsed, 'base').map((node) => attribute(node, 'href'))[0] ?? '';
    const href = URL.canParse(base, address) ? new URL(base, address).href : address;
    // linkedom does not repair markup as browsers do, and Readability drops the styles that mark a listing.
    const whole = toHtml(normaliseCodeBlocks(parsed));
    const article = new Readability(parseHTML(whole).document, { keepClasses: true }).parse();
    const html = toHtml(element('base', [], { href })) + (article?.content ?? whole);
    const [title = ''] = findTags(parsed, 'title', 'h1').map(rawText);
    return {
      content: { type: 'text', text: plainText(readMarkup(html, address)), html },
      title: article?.title || title,
    };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new HubError(
      'too_large',
      'The page is nested too deeply to read. Open it in a browser and copy it.',
    );
  }
}
