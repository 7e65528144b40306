import { linearTextOf } from '../../../formulas/formula.ts';
import { formulaFromWord } from '../../../formulas/from-word.ts';
import { fieldAddress, type Run, symbolAt, textInFont, tickBox } from '../runs.ts';
import {
  attribute,
  childAt,
  childrenNamed,
  descendants,
  isNamed,
  localName,
  valueAt,
  type XmlNode,
} from '../xml.ts';
import { graphicMarks } from './graphics.ts';
import { addressOf, type Part } from './parts.ts';

export interface TextContext {
  part: Part;
  /** A style and those that it is based on, nearest first. */
  styleChain(id: string | undefined): XmlNode[];
  /** The mark of a footnote, an endnote or a comment, which numbers them in the order of the text. */
  markOf(kind: string, id: string, custom?: string): string;
  /** The open fields, outermost first. A field may go on over paragraphs. */
  fields: { instruction: string; isShowing: boolean }[];
}

export interface WordRun extends Run {
  font?: string;
  textBoxes?: XmlNode[];
}

const characters = new Map(Object.entries({ tab: '\t', ptab: '\t', br: '\n', cr: '\n', noBreakHyphen: '-' }));
// Text can be raised by hand, in half points. A smaller shift only lines it up.
const minShift = 4;
const pieceNames =
  /^(?:t|p?tab|br|cr|noBreakHyphen|sym|fldChar|instrText|\w+Reference|drawing|pict|object|ruby|contentPart)$/;

/** A paragraph's runs as Word shows them, with tracked changes accepted. */
export function runsOf(
  parent: XmlNode | undefined,
  styles: XmlNode[],
  context: TextContext,
  url?: string,
): WordRun[] {
  return descendants(parent, /^(?:r|oMath|hyperlink|fldSimple)$/).flatMap((node) => {
    const name = localName(node.name);
    if (name === 'r') return piecesOf(node, styles, context, url);
    if (name === 'oMath') return { text: linearTextOf(formulaFromWord(node)) };
    const address =
      name === 'hyperlink' ? addressOf(context.part, node) : fieldAddress(attribute(node, 'instr') ?? '');
    return runsOf(node, styles, context, address ?? url);
  });
}

function piecesOf(run: XmlNode, paragraphStyles: XmlNode[], context: TextContext, link?: string): WordRun[] {
  const { fields, part } = context;
  const chain = [run, ...context.styleChain(valueAt(run, 'rPr', 'rStyle')), ...paragraphStyles];
  const property = (name: string): XmlNode | undefined => inheritedProperty(chain, name);
  const isHidden = isOn(property('vanish'));
  const font = chain.map((node) => attribute(childAt(node, 'rPr', 'rFonts'), 'ascii')).find(Boolean) ?? '';
  const aligned = attribute(property('vertAlign'), 'val') ?? 'baseline';
  const shift = Number(attribute(property('position'), 'val'));
  const moved = shift >= minShift ? 'superscript' : shift <= -minShift ? 'subscript' : undefined;
  const style = {
    font,
    position: aligned === 'baseline' ? moved : aligned,
    isStruck: isOn(property('strike')) || isOn(property('dstrike')),
  };
  const pieces = descendants(run, pieceNames);
  const textOf = (piece: XmlNode): string =>
    isNamed(piece, 'sym')
      ? symbolAt(attribute(piece, 'font') ?? '', Number.parseInt(attribute(piece, 'char') ?? '', 16))
      : (characters.get(localName(piece.name)) ?? textInFont(piece.text ?? '', font));
  // A note with a mark of the author's own has that mark as the rest of its run.
  const custom = pieces.find((piece) => isOn(piece, 'customMarkFollows', false));

  return (custom ? [custom] : pieces).flatMap((piece): WordRun | WordRun[] => {
    const name = localName(piece.name);
    const open = fields.at(-1);
    const isShown = !isHidden && fields.every(({ isShowing }) => isShowing);
    if (name === 'instrText' && open) open.instruction += piece.text ?? '';
    if (name === 'fldChar') {
      const type = attribute(piece, 'fldCharType');
      if (type === 'begin') fields.push({ instruction: '', isShowing: false });
      else if (type === 'end') fields.pop();
      else if (open) open.isShowing = true;
      return isShown ? { text: fieldValue(childAt(piece, 'ffData')) } : [];
    }
    if (!isShown || name === 'instrText') return [];
    const url = fields.map(({ instruction }) => fieldAddress(instruction)).find(Boolean) ?? link;
    if (name.endsWith('Reference')) {
      const mark = custom && pieces.map(textOf).join('').trim();
      return { text: context.markOf(name.replace('Reference', ''), attribute(piece, 'id') ?? '', mark) };
    }
    if (name === 'ruby') {
      const [base, guide] = ['rubyBase', 'rt'].map((each) =>
        runsOf(childAt(piece, each), paragraphStyles, context, url),
      );
      return [...(base ?? []), { text: '(' }, ...(guide ?? []), { text: ')' }];
    }
    if (/^(?:drawing|pict|object|contentPart)$/.test(name))
      return {
        text: graphicMarks(part, { children: [piece] }),
        textBoxes: descendants(piece, /^txbxContent$/),
      };
    return { ...style, url, text: textOf(piece) };
  });
}

export function inheritedProperty(chain: XmlNode[], name: string): XmlNode | undefined {
  for (const node of chain) {
    const property = childAt(node, 'rPr', name);
    if (property) return property;
  }
  return undefined;
}

/** A tick box and a list keep their value in the field's data. A text field's follows it as ordinary text. */
function fieldValue(field: XmlNode | undefined): string {
  const [box, list] = [childAt(field, 'checkBox'), childAt(field, 'ddList')];
  if (box) return tickBox(isOn(childAt(box, 'checked') ?? childAt(box, 'default')));
  const chosen = Number(valueAt(list, 'result') ?? valueAt(list, 'default') ?? 0);
  return attribute(childrenNamed(list, 'listEntry')[chosen], 'val') ?? '';
}

/** A switch that is present is on unless it says otherwise. */
export function isOn(toggle: XmlNode | undefined, key = 'val', unstated = true): boolean {
  const value = attribute(toggle, key);
  return toggle !== undefined && (value === undefined ? unstated : !/^(?:0|false|off)$/.test(value));
}
