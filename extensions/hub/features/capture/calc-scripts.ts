// Calc writes a cell's 10³ as 103 in both its markup and its plain text. Only the copy's own OpenDocument has it right.
import { strFromU8, unzipSync } from 'fflate';

const maxContentBytes = 4 * 1024 * 1024;
const documentCell = /<table:table-cell\b([^<>]*[^/<>])?>(.*?)<\/table:table-cell>/gs;
const markupCell = /(<td\b[^<>]*>)(.*?)(?=<\/td>)/gs;
const comment = /<(office:annotation|comment)[\s>].*?<\/\1>/gs;

/** Returns the markup with `sup` and `sub` in each cell that has them in the document. */
export function withCalcScripts(html: string, document: Uint8Array): string {
  const files = unzipSync(document, {
    filter: ({ name, originalSize }) => name === 'content.xml' && originalSize <= maxContentBytes,
  });
  const xml = strFromU8(files['content.xml'] ?? new Uint8Array());
  const tags = scriptTags(xml);
  if (tags.size === 0) return html;

  // The markup leaves out hidden cells, so cells are paired by their text, in order.
  const cells = new Map<string, string[]>();
  for (const [, attributes = '', content = ''] of xml.matchAll(documentCell)) {
    const repeats = Math.min(Number(/number-columns-repeated="(\d+)"/.exec(attributes)?.[1] ?? 1), 1000);
    const alike = cells.get(lettersOf(content)) ?? [];
    alike.push(...Array<string>(repeats).fill(content));
    cells.set(lettersOf(content), alike);
  }
  return html.replace(markupCell, (whole, opening: string, content: string) => {
    const alike = cells.get(lettersOf(content)) ?? [];
    // A row that repeats is written once.
    const rebuilt = markupOf((alike.length > 1 ? alike.shift() : alike[0]) ?? '', tags);
    return /<su[bp]>/.test(rebuilt) ? opening + rebuilt : whole;
  });
}

/** The HTML tag for each style that raises or lowers its text. */
function scriptTags(xml: string): Map<string, string> {
  const tags = new Map<string, string>();
  for (const style of xml.split('<office:body')[0]?.split('<style:style ') ?? []) {
    const position = /style:text-position="([^\s"]+)/.exec(style)?.[1] ?? '0%';
    const name = /style:name="([^"]+)"/.exec(style)?.[1];
    if (name && position !== '0%') tags.set(name, /^(?:sub|-)/.test(position) ? 'sub' : 'sup');
  }
  return tags;
}

function lettersOf(content: string): string {
  return content.replace(comment, '').replace(/<[^<>]*>|&#?\w+;|[^\p{L}\p{N}]/gu, '');
}

/** XML's escapes are HTML's too, so only the tags change. */
function markupOf(content: string, tags: Map<string, string>): string {
  const open: (string | undefined)[] = [];
  const inner = content
    .replace(comment, '')
    .replace(/<(\/?)([\w:-]+)([^<>]*)>/g, (_, slash, name, rest: string) => {
      if (name === 'text:s' || name === 'text:tab') return ' ';
      if (name === 'text:p') return slash || rest.endsWith('/') ? '<br>' : '';
      if (name !== 'text:span' || rest.endsWith('/')) return '';
      if (!slash) open.push(tags.get(/style-name="([^"]+)"/.exec(rest)?.[1] ?? ''));
      const tag = slash ? open.pop() : open.at(-1);
      return tag ? `<${slash}${tag}>` : '';
    });
  return inner.replace(/<br>$/, '');
}
