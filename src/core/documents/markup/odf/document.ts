// ODT, ODS and ODP: OpenDocument 1.3, parts 2 and 3.
import { HubError } from '../../../errors.ts';
import { linearTextOf } from '../../../formulas/formula.ts';
import { formulaFrom, type MathNode } from '../../../formulas/from-html.ts';
import type { Block } from '../../document.ts';
import { isAbsoluteAddress, type Package, resolvePart } from '../package.ts';
import { labelled, pageMargin } from '../paragraphs.ts';
import type { Draft, References } from '../references.ts';
import {
  attribute,
  byAttribute,
  childAt,
  childrenNamed,
  contentOf,
  descendants,
  localName,
  type XmlNode,
} from '../xml.ts';
import { controlsIn } from './forms.ts';
import { createSheetReader } from './sheets.ts';
import { createStyles, type Styles } from './styles.ts';
import { createTextReader, type TextReader } from './text.ts';

export async function odfDraft(zip: Package, references: References): Promise<Draft> {
  const entries = childrenNamed(await zip.xml('META-INF/manifest.xml'), 'file-entry');
  if (entries.some((entry) => childAt(entry, 'encryption-data')))
    throw new HubError('encrypted', 'The document is encrypted. Save a copy without its password.');
  const types = new Map(
    entries.map((entry) => [attribute(entry, 'full-path') ?? '', attribute(entry, 'media-type')]),
  );
  if ([...types.keys()].some((name) => /^(?:Basic|Scripts)\/.+\/(?!script-l)[^/]+$/.test(name)))
    references.skip('macros');
  const common = await zip.xml('styles.xml');

  /** `name` is the part that `root` is of. An embedded object has its parts in a folder. */
  function readerFor(root: XmlNode | undefined, name = 'content.xml'): { text: TextReader; styles: Styles } {
    const styles = createStyles(root, common);
    const controls = byAttribute(controlsIn(root), 'id');
    return {
      styles,
      text: createTextReader({ styles, references, controls, frameMark: (frame) => frameMark(frame, name) }),
    };
  }

  /** A frame lists its content and then stand-ins for it, such as a picture of a chart. */
  function frameMark(frame: XmlNode, from: string): string {
    const content = frame.children?.find(({ name }) => name && !/:(?:title|desc)$/.test(name));
    const [kind, address = ''] = [localName(content?.name), attribute(content, 'href')];
    if (!/^(?:image|object|object-ole|plugin|applet|floating-frame)$/.test(kind)) return '';
    const title = childAt(frame, 'desc')?.text ?? childAt(frame, 'title')?.text;
    // SVG has a bitmap beside it.
    const picture = childrenNamed(frame, 'image')
      .map((image) => attribute(image, 'href') ?? '')
      .find((each) => !/\.sv[gm]$/.test(each));
    const part = resolvePart(from, kind === 'image' ? (picture ?? address) : address);
    const load = isAbsoluteAddress(address) ? undefined : () => zip.bytes(part);
    if (kind !== 'object')
      return references.embed({ kind: kind === 'image' ? 'Picture' : 'Object', title, part, load });
    const [name, type = ''] = [`${part}/content.xml`, types.get(`${part}/`)];
    const inline = childAt(content, 'math');
    return references.embed({
      kind: inline || type.endsWith('formula') ? 'Formula' : type.endsWith('chart') ? 'Chart' : 'Object',
      title,
      part,
      async load() {
        const root = inline ?? (await zip.xml(name));
        if (localName(root?.name) === 'math') return linearTextOf(formulaFrom(mathNode(root ?? {})));
        return root && readerFor(root, name).text.blocksIn(childAt(root, 'body'));
      },
    });
  }

  const sheets = createSheetReader(readerFor);
  const root = await zip.xml('content.xml', sheets.take);
  const body = childAt(root, 'body');
  if (!body)
    throw new HubError(
      'unsupported',
      'This OpenDocument file has no text, sheets or slides. Export it as PDF.',
    );
  if (childAt(body, 'spreadsheet')) return sheets.workbook.draft();

  const { text } = readerFor(root);
  const slides = childrenNamed(childAt(body, 'presentation') ?? childAt(body, 'drawing'), 'page');
  if (slides.length > 0)
    return slides.map((slide) => () => ({
      blocks: [...text.blocksIn(slide), ...labelled('[notes]', text.blocksIn(childAt(slide, 'notes')))],
    }));

  const margins = readerFor(common, 'styles.xml').text;
  const marginBlocks = (kind: string): Block[] =>
    pageMargin(
      kind,
      margins.blocksIn({ children: descendants(childAt(common, 'master-styles'), new RegExp(`^${kind}`)) }),
    );
  const blocks = [
    text.blocksIn(body),
    marginBlocks('header'),
    marginBlocks('footer'),
    text.takeNotes(),
  ].flat();
  return [() => ({ blocks })];
}

function mathNode(node: XmlNode): MathNode {
  if (!node.name) return { value: node.text };
  return {
    tagName: localName(node.name),
    properties: node.attributes,
    children: contentOf(node).map(mathNode),
  };
}
