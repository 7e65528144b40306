import { HubError } from '../../errors.ts';
import type { HtmlNode } from './html.ts';
import { elementsNamed, htmlPartBlocks, type MarkupDecoder } from './html-parts.ts';
import { isAbsoluteAddress, type Package, resolvePart } from './package.ts';
import type { Draft, DraftPage, References } from './references.ts';
import { attribute, byAttribute, childAt, childrenNamed, descendants } from './xml.ts';

const emptyElement = /<(?!(?:br|hr|img|meta|link|input|col|area|source|wbr)\b)([\w:-]+)(\s[^<>]*)?\/>/g;

/** Each document of the spine, which is the book's reading order, is a page. */
export async function epubDraft(zip: Package, references: References, decode: MarkupDecoder): Promise<Draft> {
  const container = await zip.xml('META-INF/container.xml');
  const rootName = attribute(childAt(container, 'rootfiles', 'rootfile'), 'full-path') ?? '';
  const root = await zip.xml(rootName);
  if (!root) throw new HubError('damaged', 'The book has no list of its parts. Get a new copy of it.');
  const items = byAttribute(childrenNamed(childAt(root, 'manifest'), 'item'), 'id');
  const spine = childrenNamed(childAt(root, 'spine'), 'itemref').map((reference) =>
    resolvePart(rootName, attribute(items.get(attribute(reference, 'idref')), 'href') ?? ''),
  );
  // Fonts are listed here too when they are only obfuscated, which is no obstacle.
  const encrypted = descendants(await zip.xml('META-INF/encryption.xml'), /^CipherReference$/);
  if (encrypted.some((node) => spine.includes(resolvePart('', attribute(node, 'URI') ?? ''))))
    throw new HubError('encrypted', 'The book is locked with DRM. Get a copy without it.');

  const about = (name: string): string =>
    descendants(childAt(root, 'metadata'), new RegExp(`^${name}$`))
      .map(({ text }) => text?.trim())
      .join(', ');
  const headers = Object.entries({ Title: about('title'), Author: about('creator') }).filter(
    ([, text]) => text,
  );
  const sheets = new Map<string, string>();

  async function cssOf(tree: HtmlNode, name: string): Promise<string> {
    const parts = elementsNamed(tree, /^link$/)
      .filter(({ properties }) => String(properties?.rel).includes('stylesheet'))
      .map(({ properties }) => resolvePart(name, String(properties?.href)));
    for (const part of parts)
      if (!sheets.has(part)) sheets.set(part, decode.text((await zip.bytes(part)) ?? new Uint8Array()));
    return parts.map((part) => sheets.get(part)).join('\n');
  }

  async function chapter(name: string): Promise<DraftPage['blocks']> {
    const bytes = await zip.bytes(name);
    if (!bytes?.length) {
      references.skip(`chapter "${name.split('/').at(-1)}" (not in the file)`);
      return [];
    }
    // Many books are not well-formed XML, but to an HTML parser `<title/>` would never end.
    const tree = decode.html(decode.text(bytes).replace(emptyElement, '<$1$2></$1>'));
    return htmlPartBlocks(tree, {
      references,
      css: await cssOf(tree, name),
      pictureAt(address) {
        const part = resolvePart(name, address);
        return isAbsoluteAddress(address) ? undefined : { part, load: () => zip.bytes(part) };
      },
    });
  }

  return spine.map((name, index) => async () => ({
    headers: index === 0 && headers.length > 0 ? Object.fromEntries(headers) : undefined,
    blocks: await chapter(name),
  }));
}
