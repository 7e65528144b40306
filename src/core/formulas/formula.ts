import { lowered, raised } from '../text/styled.ts';
import { accentsAbove, accentsBelow, texOfText, texOfToken } from './symbols.ts';

/** A formula as presentation MathML, whichever form it came in. Only a token, such as `mi`, has text. */
export interface Formula {
  name: string;
  text?: string;
  children?: Formula[];
  /** Of MathML's attributes, those that change the meaning. */
  attributes?: Partial<
    Record<'mathvariant' | 'linethickness' | 'open' | 'close' | 'separators' | 'notation', string>
  >;
}

/** How one notation writes each structure. */
interface Notation {
  token(text: string, name: string, variant?: string): string;
  fraction(above: string, below: string): string;
  /** A fraction with no line, as in a binomial coefficient. */
  stack(above: string, below: string): string;
  root(body: string, degree?: string): string;
  scripts(base: string, below?: string, above?: string): string;
  accent(base: string, sign: string, command: string): string;
  table(rows: string[][]): string;
  fenced?(open: string, body: string, close: string): string;
}

const enclosures: [string, string][] = [
  ['strike', 'cancel'],
  ['top', 'overline'],
  ['bottom', 'underline'],
  ['box', 'boxed'],
];
const braced = (tex: string): string => (/^(?:.|\\[a-z]+ )$/iu.test(tex) ? tex : `{${tex}}`);
const bracketed = (text: string): string =>
  /^(?:[\d.]+|\p{L}|\([^()]*\))$/u.test(text) ? text : `(${text})`;

const tex: Notation = {
  token: (text, name, variant) => (name === 'mtext' ? texOfText(text) : texOfToken(text, variant)),
  fraction: (above, below) => `\\frac{${above}}{${below}}`,
  stack: (above, below) => `{${above}\\atop ${below}}`,
  root: (body, degree) => `\\sqrt${degree ? `[${degree}]` : ''}{${body}}`,
  scripts: (base, below, above) =>
    (/^[\d.]+$/.test(base) ? base : braced(base)) +
    (below ? `_${braced(below)}` : '') +
    (above ? `^${braced(above)}` : ''),
  accent: (base, _, command) => `\\${command}{${base}}`,
  table: (rows) => `\\begin{matrix}${rows.map((row) => row.join(' & ')).join(' \\\\ ')}\\end{matrix}`,
  fenced: (open, body, close) => `\\left${open || '.'}${body}\\right${close || '.'}`,
};

const linear: Notation = {
  token: (text) => text,
  fraction: (above, below) => `${bracketed(above)}/${bracketed(below)}`,
  stack: (above, below) => `${above}; ${below}`,
  root: (body, degree) => `${degree ? raised(degree) : ''}√${bracketed(body)}`,
  scripts: (base, below, above) => base + lowered(below ?? '') + raised(above ?? ''),
  accent: (base, sign, command) => (/\p{M}/u.test(sign) ? base + sign : `${command}(${base})`),
  table: (rows) => `[${rows.map((row) => row.join(', ')).join('; ')}]`,
};

export function texOf(formula: Formula): string {
  return write(formula, tex).replace(/(\\[a-z]+) (?![a-z])/gi, '$1');
}

/** A formula on one line of plain text, such as `A=πr²` or `(a+b)/2`. */
export function linearTextOf(formula: Formula): string {
  return write(formula, linear);
}

function write({ name, text, children = [], attributes = {} }: Formula, notation: Notation): string {
  // The invisible operators only say how a formula is spoken.
  if (text !== undefined)
    return notation.token(text.replace(/[\u2061-\u2064]/g, ''), name, attributes.mathvariant);
  if (name === 'mtable')
    return notation.table(children.map((row) => cellsOf(row).map((cell) => write(cell, notation))));
  const parts = children.map((child) => write(child, notation));
  const [first = '', second = '', third = ''] = parts;
  const sign = onlyToken(children[1]) ?? '';
  const accent = (name === 'mover' ? accentsAbove : name === 'munder' ? accentsBelow : undefined)?.get(sign);
  if (accent) return notation.accent(first, sign, accent);
  if (name === 'mfrac')
    return notation[Number.parseFloat(attributes.linethickness ?? '') === 0 ? 'stack' : 'fraction'](
      first,
      second,
    );
  if (name === 'msqrt') return notation.root(parts.join(''));
  if (name === 'mroot') return notation.root(first, second);
  if (name === 'msub' || name === 'munder') return notation.scripts(first, second);
  if (name === 'msup' || name === 'mover') return notation.scripts(first, undefined, second);
  if (name === 'msubsup' || name === 'munderover') return notation.scripts(first, second, third);
  if (name === 'mmultiscripts') {
    const before = children.findIndex((child) => child.name === 'mprescripts');
    const leading = before < 0 ? '' : notation.scripts('', parts[before + 1], parts[before + 2]);
    return leading + (before === 1 ? first : notation.scripts(first, second, third));
  }
  if (name === 'mfenced') {
    const { open = '(', close = ')', separators = ',' } = attributes;
    const body = parts.join(separators.trim().charAt(0));
    return notation.token(open, 'mo') + body + notation.token(close, 'mo');
  }
  const enclosure = name === 'menclose' && enclosures.find(([kind]) => attributes.notation?.includes(kind));
  if (enclosure) return notation.accent(parts.join(''), '', enclosure[1]);
  if (name === 'semantics' || name === 'maction') return first;
  if (name === 'mphantom') return '';
  return row(children, parts, notation);
}

function row(children: Formula[], parts: string[], notation: Notation): string {
  const signs = children.map((child) =>
    /^m(?:table|frac)$/.test(child.name) ? 'T' : (onlyToken(child) ?? '?'),
  );
  // Brackets grow to the height of what they hold.
  if (notation.fenced && /^[([{|]T[)\]}|]?$/.test(signs.join('')) && children[1]?.children)
    return notation.fenced(parts[0] ?? '', parts[1] ?? '', parts[2] ?? '');
  // Without a space, 2 and a half would read as 21/2.
  const isMixed = (at: number): boolean =>
    [at - 1, at].some((each) => children[each]?.name === 'mfrac') &&
    /\w$/.test(parts[at - 1] ?? '') &&
    /^\w/.test(parts[at] ?? '');
  return parts.map((part, at) => (isMixed(at) ? ` ${part}` : part)).join('');
}

/** An equation's number comes first in MathML, and is shown last. */
function cellsOf({ name, children = [] }: Formula): Formula[] {
  return name === 'mlabeledtr' ? [...children.slice(1), ...children.slice(0, 1)] : children;
}

function onlyToken(formula: Formula | undefined): string | undefined {
  return formula?.children?.length === 1 && formula.name !== 'msqrt'
    ? onlyToken(formula.children[0])
    : formula?.text;
}
