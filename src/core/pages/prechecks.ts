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

const garbledMarkup =
  /<(?:su[bp]|s|strike|del|math|mjx-container)[\s>]|(?:vertical-align|variant-position)\s{0,3}:\s{0,3}(?:su[pb]|-?[\d.]{1,6}[a-z%])|position: ?relative; ?(?:top|bottom)|line-through|(?:lower|upper)-?(?:alpha|latin|roman)|<(?:ol|li)\s[^<>]{0,200}(?:type|value|reversed)\b|katex|mathjax|noteref|ftnref|<img\s[^<>]{0,400}(?:math|tex)/i;

/** Whether the HTML may have something that its app's plain text garbles: see `needsMarkup`. */
export function mayNeedMarkup(html: string): boolean {
  return garbledMarkup.test(html);
}

/** Whether the HTML may have a formula that was drawn. */
export function mayHaveFormulas(html: string): boolean {
  return /<(?:math|mjx-container)[\s>]|class=["']?[^"'<>]{0,200}(?:katex|MathJax|mwe-math|latex)/.test(html);
}

/** Whether the HTML may have a table of more than one cell. */
export function mayHaveTable(html: string): boolean {
  const cell = /<t[dh][\s>]/gi;
  return cell.test(html) && cell.test(html);
}

export function isFromLibreOffice(html: string): boolean {
  return /<meta name="generator" content="(?:LibreOffice|OpenOffice|Collabora)/i.test(html.slice(0, 2000));
}

/** Whether a copy is one table, with no text around it and no pictures. */
export function isOnlyTable(plain: string, html: string): boolean {
  const tables = /<table[\s>]/gi;
  const start = tables.exec(html)?.index;
  if (start === undefined || tables.test(html) || !mayHaveTable(html)) return false;
  const end = html.search(/<\/table\s*>/i);
  if (showsText(html.slice(0, start)) || (end >= 0 && showsText(html.slice(end))) || mayHavePictures(html))
    return false;
  const rows = plain.split(/\r?\n/, 200).filter((row) => row !== '');
  if (rows.filter((row) => row.includes('\t')).length > rows.length / 2) return true;
  // With no tabs between its cells, it may only lay out a page, unless it has headers or an office app made it.
  return (
    isFromLibreOffice(html) || /<th[\s>]|google-sheets-html-origin|schemas-microsoft-com:office/i.test(html)
  );
}

function showsText(html: string): boolean {
  const unshown = /<!--.*?(?:-->|$)|<(style|title|script|xml)[\s>].*?(?:<\/\1>|$)|<[^<>]*>|&nbsp;/gis;
  return /[^\s\0]/.test(html.replace(unshown, ''));
}
