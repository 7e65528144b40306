// Quick, linear-time checks on raw HTML, so that ordinary saves need not start the parser's process.
import { isDecoration, isDrawing } from './picture-sources.ts';

// No match reaches past the next `<`, so an unclosed tag cannot make the search quadratic.
const pictureTag = /<(img|svg)\s([^<>]*)/gi;
const attribute = /(?<![\w-])([\w-]+)\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*))/g;
const codeMarkup =
  /<(?:pre|code)[\s>]|monospace|class=["']?[^"'<>]{0,200}(?:code|highlight|cm-|ace_|view-line)/i;
const lineMarkup =
  /class=["']?[^"'<>]{0,200}(?:line|gutter|\bln|blob-num)|data-line|<(?:td|li)[\s>]|>\s{0,8}\d{1,6}[.:]?\s{0,8}[<\n]/i;

/** Whether the HTML may have pictures other than emoji, icons and tracking pixels. */
export function mayHavePictures(html: string): boolean {
  for (const [, tag = '', rest = ''] of html.matchAll(pictureTag)) {
    const attributes = new Map<string, string>();
    for (const [, name = '', double, single, bare] of rest.matchAll(attribute))
      attributes.set(name.toLowerCase(), double ?? single ?? bare ?? '');
    const read = (name: string): string => attributes.get(name) ?? '';
    if (tag.toLowerCase() === 'svg' ? isDrawing(read) : !isDecoration(read)) return true;
  }
  return false;
}

/** Whether the HTML may have a code block with line numbers or with an element for each line. */
export function mayBeCodeListing(html: string): boolean {
  const block = html.search(/<(?:pre|code)[\s>]/i);
  if (block >= 0 && /<(?:div|p)[\s>]|display:\s?block/i.test(html.slice(block))) return true;
  // An editor's plain text is exact, while its markup has spaces in place of tabs.
  if (block < 0 && !/class=|<t[dr][\s>]|user-select/i.test(html)) return false;
  return codeMarkup.test(html) && lineMarkup.test(html);
}
