import { decodeAs } from '#core/text/encoding.ts';

// By the final byte of the escape sequence that selects them, from the Compound Text Encoding standard.
const singleByteSets: Record<string, string> = {
  A: 'iso-8859-1',
  B: 'iso-8859-2',
  C: 'iso-8859-3',
  D: 'iso-8859-4',
  F: 'iso-8859-7',
  G: 'iso-8859-6',
  H: 'iso-8859-8',
  L: 'iso-8859-5',
  M: 'iso-8859-9',
  T: 'iso-8859-11',
  V: 'iso-8859-10',
  Y: 'iso-8859-13',
  _: 'iso-8859-14',
  b: 'iso-8859-15',
};
const doubleByteSets: Record<string, string> = { A: 'gb2312', B: 'euc-jp', C: 'euc-kr' };

// biome-ignore lint/suspicious/noControlCharactersInRegex: the format is made of escape sequences
const segment = /\x1b%G(.*?)(?:\x1b%@|$)|\x1b([ -/]+)([0-~])|([!-~]+)|([\xa0-\xff]+)|([\t\n\r ]+)/gs;

/** The ISO 2022 text of Xt and Motif programs, and of older window titles. */
export function decodeCompoundText(bytes: Buffer): string {
  let lowerHalf: string | undefined;
  let upperHalf = 'iso-8859-1';
  let text = '';
  for (const [, utf8, selector, set = '', lower, upper, blank] of bytes
    .toString('latin1')
    .matchAll(segment)) {
    const run = Buffer.from(utf8 ?? lower ?? upper ?? blank ?? '', 'latin1');
    if (selector === '(') lowerHalf = undefined;
    else if (selector === '$(') lowerHalf = doubleByteSets[set];
    else if (selector === '$)') upperHalf = doubleByteSets[set] ?? upperHalf;
    else if (selector === '-') upperHalf = singleByteSets[set] ?? upperHalf;
    else if (upper) text += decodeAs(upperHalf, run) ?? upper;
    // The EUC encodings are the same tables with the high bit set.
    else if (lower && lowerHalf)
      text +=
        decodeAs(
          lowerHalf,
          run.map((byte) => byte | 0x80),
        ) ?? lower;
    else text += run.toString('utf8');
  }
  return text;
}
