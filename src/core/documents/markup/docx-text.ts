import { codePoint as dingbat } from 'dingbat-to-unicode';
import { linearTextOf } from '../../formulas/formula.ts';
import { formulaFromWord } from '../../formulas/from-word.ts';
import { lowered, raised, struck } from '../../text/styled.ts';
import { attribute, childAt, childrenNamed, descendants, localName, valueAt, type XmlNode } from './xml.ts';

export interface TextContext {
  /** A style and those that it is based on, nearest first. */
  styleChain(id: string | undefined): XmlNode[];
  /** The mark of a footnote, an endnote or a comment, which numbers them in the order of the text. */
  markOf(kind: string, id: string): string;
}

interface Run {
  text: string;
  position?: string;
  isStruck?: boolean;
}

const characters = new Map(Object.entries({ tab: '\t', ptab: '\t', br: '\n', cr: '\n', noBreakHyphen: '-' }));
const symbolFont = /^(?:Symbol|Webdings|Wingdings(?: [23])?)$/i;
// Word moves a symbol font's characters to this range of the Private Use Area.
const symbolBase = 0xf000;

/** A paragraph's text as Word shows it, with tracked changes accepted and without its text boxes. */
export function textOf(paragraph: XmlNode, context: TextContext): string {
  const paragraphStyles = context.styleChain(valueAt(paragraph, 'pPr', 'pStyle'));
  const joined: Run[] = [];
  for (const node of descendants(paragraph, /^(?:r|oMath)$/)) {
    const run =
      localName(node.name) === 'oMath'
        ? { text: linearTextOf(formulaFromWord(node)) }
        : runOf(node, paragraphStyles, context);
    const last = joined.at(-1);
    // Word splits a run at every edit, also in the middle of an exponent.
    if (last && last.position === run.position && last.isStruck === run.isStruck) last.text += run.text;
    else if (run.text) joined.push(run);
  }
  return joined
    .map(({ text, position, isStruck }) => {
      const placed =
        position === 'superscript' ? raised(text) : position === 'subscript' ? lowered(text) : text;
      return isStruck ? struck(placed) : placed;
    })
    .join('');
}

function runOf(run: XmlNode, paragraphStyles: XmlNode[], context: TextContext): Run {
  const chain = [run, ...context.styleChain(valueAt(run, 'rPr', 'rStyle')), ...paragraphStyles];
  const property = (name: string): XmlNode | undefined =>
    chain.map((node) => childAt(node, 'rPr', name)).find(Boolean);
  if (isOn(property('vanish'))) return { text: '' };
  const font = attribute(property('rFonts'), 'ascii') ?? '';
  const pieces = descendants(
    run,
    /^(?:t|p?tab|br|cr|noBreakHyphen|sym|ffData|\w+Reference|docPr|OLEObject|txbxContent)$/,
  );
  const text = pieces.map((piece) => pieceText(piece, font, context)).join('');
  const isMark = pieces.some(({ name }) => name?.endsWith('Reference'));
  return {
    text,
    position: isMark ? undefined : attribute(property('vertAlign'), 'val'),
    isStruck: isOn(property('strike')) || isOn(property('dstrike')) || undefined,
  };
}

function pieceText(piece: XmlNode, font: string, context: TextContext): string {
  const name = localName(piece.name);
  if (name === 't')
    return symbolFont.test(font)
      ? [...(piece.text ?? '')].map((each) => symbol(font, each.charCodeAt(0))).join('')
      : (piece.text ?? '');
  if (name === 'sym')
    return symbol(attribute(piece, 'font') ?? '', Number.parseInt(attribute(piece, 'char') ?? '', 16));
  if (name === 'ffData') return fieldValue(piece);
  if (name.endsWith('Reference'))
    return context.markOf(name.replace('Reference', ''), attribute(piece, 'id') ?? '');
  if (name === 'OLEObject') return '[An embedded object, not read]';
  const description = name === 'docPr' && attribute(piece, 'descr');
  return description ? ` [Picture: ${description}] ` : (characters.get(name) ?? '');
}

function symbol(font: string, code: number): string {
  const inFont = code >= symbolBase && code < symbolBase + 256 ? code - symbolBase : code;
  const known = symbolFont.test(font) ? dingbat(font, inFont)?.string : undefined;
  return known ?? (code >= 0 && code < symbolBase ? String.fromCharCode(code) : '\ufffd');
}

/** A tick box and a list keep their value in the field's data. A text field's follows it as ordinary text. */
function fieldValue(field: XmlNode): string {
  const [box, list] = [childAt(field, 'checkBox'), childAt(field, 'ddList')];
  if (box) return isOn(childAt(box, 'checked') ?? childAt(box, 'default')) ? '☒' : '☐';
  const chosen = Number(valueAt(list, 'result') ?? valueAt(list, 'default') ?? 0);
  return attribute(childrenNamed(list, 'listEntry')[chosen], 'val') ?? '';
}

function isOn(toggle: XmlNode | undefined): boolean {
  return toggle !== undefined && !/^(?:0|false|off)$/.test(attribute(toggle, 'val') ?? '');
}
