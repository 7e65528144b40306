import { lowered, raised } from '../text/styled.ts';

/** A formula as presentation MathML, whichever form it came in. Only a token, such as `mi`, has text. */
export interface Formula {
  name: string;
  text?: string;
  children?: Formula[];
}

/** How one notation writes each structure. */
interface Notation {
  token(text: string, name: string): string;
  fraction(above: string, below: string): string;
  root(body: string, degree?: string): string;
  scripts(base: string, below?: string, above?: string): string;
  table(rows: string[][]): string;
}

const texEscapes: Record<string, string> = { '\\': '\\backslash ', '^': '\\hat{}', '~': '\\sim ' };
const braced = (tex: string): string => ([...tex].length === 1 ? tex : `{${tex}}`);
const bracketed = (text: string): string =>
  /^(?:[\d.]+|\p{L}|\([^()]*\))$/u.test(text) ? text : `(${text})`;

const tex: Notation = {
  token(text, name) {
    const escaped = text.replace(/[\\^~{}_%&#$]/g, (sign) => texEscapes[sign] ?? `\\${sign}`);
    if (name === 'mtext') return `\\text{${escaped}}`;
    return /^[a-z]{2,}$/i.test(text) ? `\\mathrm{${text}}` : escaped;
  },
  fraction: (above, below) => `\\frac{${above}}{${below}}`,
  root: (body, degree) => `\\sqrt${degree ? `[${degree}]` : ''}{${body}}`,
  scripts: (base, below, above) =>
    (/^[\d.]+$/.test(base) ? base : braced(base)) +
    (below ? `_${braced(below)}` : '') +
    (above ? `^${braced(above)}` : ''),
  table: (rows) => `\\begin{matrix}${rows.map((row) => row.join(' & ')).join(' \\\\ ')}\\end{matrix}`,
};

const linear: Notation = {
  token: (text) => text,
  fraction: (above, below) => `${bracketed(above)}/${bracketed(below)}`,
  root: (body, degree) => `${degree ? raised(degree) : ''}√${bracketed(body)}`,
  scripts: (base, below, above) => base + lowered(below ?? '') + raised(above ?? ''),
  table: (rows) => `[${rows.map((row) => row.join(', ')).join('; ')}]`,
};

export function texOf(formula: Formula): string {
  return write(formula, tex);
}

/** A formula on one line of plain text, such as `A=πr²` or `(a+b)/2`. */
export function linearTextOf(formula: Formula): string {
  return write(formula, linear);
}

function write({ name, text, children = [] }: Formula, notation: Notation): string {
  // The invisible operators only say how a formula is spoken.
  if (text !== undefined) return notation.token(text.replace(/[\u2061-\u2064]/g, ''), name);
  if (name === 'mtable')
    return notation.table(children.map((row) => (row.children ?? []).map((cell) => write(cell, notation))));
  const parts = children.map((child) => write(child, notation));
  const [first = '', second = '', third = ''] = parts;
  if (name === 'mfrac') return notation.fraction(first, second);
  if (name === 'msqrt') return notation.root(parts.join(''));
  if (name === 'mroot') return notation.root(first, second);
  if (name === 'msub' || name === 'munder') return notation.scripts(first, second);
  if (name === 'msup' || name === 'mover') return notation.scripts(first, undefined, second);
  if (name === 'msubsup' || name === 'munderover') return notation.scripts(first, second, third);
  if (name === 'mfenced') return `(${parts.join(',')})`;
  if (name === 'semantics') return first;
  // Without a space, 2 and a half would read as 21/2.
  const isMixed = (at: number): boolean =>
    [at - 1, at].some((each) => children[each]?.name === 'mfrac') &&
    /\w$/.test(parts[at - 1] ?? '') &&
    /^\w/.test(parts[at] ?? '');
  return name === 'mphantom' ? '' : parts.map((part, at) => (isMixed(at) ? ` ${part}` : part)).join('');
}
