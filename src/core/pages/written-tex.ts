// TeX that a page leaves in its text, for a script to draw.

export interface WrittenFormula {
  start: number;
  end: number;
  tex: string;
  isDisplayed: boolean;
}

const delimited =
  /\\\((.{1,4000}?)\\\)|\\\[(.{1,4000}?)\\\]|\$\$(.{1,4000}?)\$\$|(\\begin\{((?:equation|align|gather|multline|eqnarray|alignat)\*?)\}.{1,4000}?\\end\{\5\})|(?<![\w$\\])\$(?!\s)([^$]{1,400})(?<![\s\\])\$(?![\d$])/gs;

/**
 * Prices, shell variables and patterns have TeX's delimiters too. Unless the page is known to have formulas, what
 * is between them must show a command, a script or an equals sign, or be one letter.
 */
export function findWrittenTex(value: string, expectsFormulas: boolean): WrittenFormula[] {
  if (!/[$\\]/.test(value)) return [];
  return [...value.matchAll(delimited)].flatMap((match) => {
    const [whole, round, square, double, environment, , single] = match;
    const tex = round ?? square ?? double ?? environment ?? single ?? '';
    // As in `$5-$6` and `$HOME_DIR/$file`, the closing sign starts something else.
    const runsOn = single !== undefined && (/[-–/:,(=]$/.test(tex) || isWordy(tex));
    if (runsOn || !(expectsFormulas || /\\[a-z]|[\^_=]|^\s*[a-z]\s*$/i.test(tex))) return [];
    const isDisplayed = round === undefined && single === undefined;
    return [{ start: match.index, end: match.index + whole.length, tex, isDisplayed }];
  });
}

/** Whether a text has words in a row, which TeX has only within braces. */
export function isWordy(tex: string): boolean {
  return /(?<![\\\p{L}])\p{L}{2,} +\p{L}{3,}/u.test(tex.replace(/\{[^{}]*\}/g, ''));
}
