import { decodeAs } from '#core/text/encoding.ts';

// Character sets by the final byte of their escape sequence, from the Compound Text Encoding standard.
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
  f: 'iso-8859-16',
};
const doubleByteSets: Record<string, string> = { A: 'gb2312', B: 'euc-jp', C: 'euc-kr' };

const katakana = 'I';
const japaneseRoman = 'J';

const segment =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the format is made of escape sequences
  /\x1b%G(.*?)(?:\x1b%@|$)|\x1b%\/[0-4]([\x80-\xff]{2})|\x1b([ -/]+)([0-~])|\x9b[0-?]*[ -/]*[@-~]|([!-~]+)|([\xa0-\xff]+)|([\t\n\r ]+)/gs;

/** Decodes the ISO 2022 text used by Xt and Motif programs, and in older window titles. */
export function decodeCompoundText(bytes: Buffer): string {
  const source = bytes.toString('latin1');
  let lowerHalf: string | undefined;
  let upperHalf = 'iso-8859-1';
  let text = '';
  segment.lastIndex = 0;
  for (let found = segment.exec(source); found; found = segment.exec(source)) {
    const [, utf8, length, selector, set = '', lower, upper, blank] = found;
    const run = Buffer.from(utf8 ?? lower ?? upper ?? blank ?? '', 'latin1');
    if (length) {
      const start = segment.lastIndex;
      segment.lastIndex += (length.charCodeAt(0) - 128) * 128 + length.charCodeAt(1) - 128;
      text += decodeExtended(bytes.subarray(start, segment.lastIndex));
    } else if (selector === '(') lowerHalf = set === japaneseRoman ? set : undefined;
    else if (selector === ')') upperHalf = set === katakana ? 'shift_jis' : upperHalf;
    else if (selector === '$(') lowerHalf = doubleByteSets[set];
    else if (selector === '$)') upperHalf = doubleByteSets[set] ?? upperHalf;
    else if (selector === '-') upperHalf = singleByteSets[set] ?? upperHalf;
    else if (upper) text += decodeAs(upperHalf, run) ?? upper;
    else if (lower && lowerHalf === japaneseRoman) text += lower.replaceAll('\\', '¥').replaceAll('~', '‾');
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

/** An extended segment starts with the X font name of its encoding, ended by the byte 2. */
function decodeExtended(bytes: Buffer): string {
  const end = bytes.indexOf(2);
  const label = bytes.toString('latin1', 0, end).replace(/^microsoft-|(?:hkscs)?-0$/gi, '');
  return decodeAs(label, bytes.subarray(end + 1)) ?? '\ufffd';
}
