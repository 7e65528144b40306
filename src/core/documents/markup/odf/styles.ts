import type { RunStyle } from '../runs.ts';
import { attribute, byAttribute, childAt, childrenNamed, type XmlNode } from '../xml.ts';

export interface TextStyle extends RunStyle {
  isHidden?: boolean;
  font?: string;
}

export interface Styles {
  /** A style and those that it is based on, nearest first. */
  chain(family: string, name: string | undefined): XmlNode[];
  /** What an element's style changes about its text. */
  textStyle(family: string, element: XmlNode): TextStyle;
  listStyle(name: string | undefined): XmlNode | undefined;
  /** The numbering of headings. */
  outline: XmlNode | undefined;
}

const maxStyleDepth = 10;

/** `root` has the automatic styles, which are private to its part. `common` is the root of `styles.xml`. */
export function createStyles(root: XmlNode | undefined, common: XmlNode | undefined): Styles {
  const groups = [childAt(common, 'styles'), childAt(root, 'automatic-styles')];
  const all = (name: string): XmlNode[] => groups.flatMap((group) => childrenNamed(group, name));
  const styles = new Map(
    all('style').map((node) => [`${attribute(node, 'family')} ${attribute(node, 'name')}`, node]),
  );
  const lists = byAttribute(all('list-style'), 'name');
  const faces = byAttribute(childrenNamed(childAt(root, 'font-face-decls'), 'font-face'), 'name');
  const textStyles = new Map<string, TextStyle>();

  function chain(family: string, first: string | undefined): XmlNode[] {
    const found: XmlNode[] = [];
    for (
      let name = first;
      name && found.length < maxStyleDepth;
      name = attribute(found.at(-1), 'parent-style-name')
    )
      found.push(styles.get(`${family} ${name}`) ?? { attributes: { name } });
    return found;
  }

  function ownStyle(style: XmlNode): TextStyle {
    const [position, line, display, face] = [
      'text-position',
      'text-line-through-style',
      'display',
      'font-name',
    ].map((name) => attribute(childAt(style, 'text-properties'), name));
    const shift = position?.startsWith('su')
      ? position.startsWith('sup')
        ? 1
        : -1
      : Number.parseFloat(position ?? '');
    return {
      ...(position && { position: shift > 0 ? 'superscript' : shift < 0 ? 'subscript' : undefined }),
      ...(line && { isStruck: line !== 'none' }),
      ...(display && { isHidden: display === 'none' }),
      ...(face && { font: (attribute(faces.get(face), 'font-family') ?? face).replaceAll("'", '') }),
    };
  }

  return {
    chain,
    textStyle(family, element) {
      const name = attribute(element, 'style-name');
      const key = `${family} ${name}`;
      const style = textStyles.get(key) ?? Object.assign({}, ...chain(family, name).reverse().map(ownStyle));
      textStyles.set(key, style);
      return style;
    },
    listStyle: (name) => lists.get(name),
    outline: all('outline-style')[0],
  };
}
