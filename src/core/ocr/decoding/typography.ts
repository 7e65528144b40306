import { shapeBetween } from './extents.ts';
import type { LinePicture, LineWord } from './line-picture.ts';

// The network was shown neither bullets nor small capitals, and cannot tell a plain I from a bar. Their shapes can.

export function corrected(line: LinePicture, read: LineWord[]): LineWord[] {
  const words = withBullet(line, read).flatMap((word) => withoutUnderline(line, word));
  const shaped = words.map((word, index) => {
    const change = byShape(line, word, index < words.length - 1);
    return change.text ? { ...word, alternatives: undefined, ...change } : word;
  });
  const spaced = line.grids.length > 0 ? shaped : withThinSpacesClosed(shaped);
  return spaced.map((word) => ({ ...word, text: inLogicalOrder(word.text) }));
}

/** The network reads from left to right whatever the script. Numbers and Latin letters do run that way. */
function inLogicalOrder(text: string): string {
  if (!/[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u.test(text)) return text;
  return (text.match(/[\p{sc=Latin}\p{N}]+(?:[.,:/][\p{sc=Latin}\p{N}]+)*|./gu) ?? []).reverse().join('');
}

function byShape(
  line: LinePicture,
  { text, left, right, alternatives }: LineWord,
  isFollowed: boolean,
): Partial<LineWord> {
  if (line.grids.length > 0) return {};
  // On paper a minus sign and a hyphen cannot be told apart, and a spreadsheet understands only the hyphen.
  if (line.isPhotograph && text.includes('−'))
    return {
      text: text.replaceAll('−', '-'),
      alternatives: alternatives?.map((one) => ({ ...one, text: one.text.replaceAll('−', '-') })),
    };
  if (text.length <= 2 && isFollowed && isBullet(line, left, right)) return { text: '•', confidence: 0.9 };
  if (/^[("“]?\|(?:$|['’][a-z]|[a-z]+$)/.test(text)) {
    const start = text.indexOf('|') === 0 ? left : left + line.ascent * 0.4;
    if (shapeBetween(line, [start, Math.min(right, start + line.ascent * 0.25)]).depth < 0.1)
      return { text: text.replace('|', 'I') };
  }
  // The network often imagines a quote before the first letter of a line. A real one stands apart.
  const isUnbroken = !line.inked.subarray(left, left + line.ascent * 0.75).includes(0);
  if (/^['"‘“]\p{L}/u.test(text) && isUnbroken && line.ascent >= 14) return { text: text.slice(1) };
  if (text === 'l' && isFollowed) return { text: 'I' };
  if (/^https?:\/\w/.test(text)) return { text: text.replace('/', '//') };
  const [, tail = ''] = /^\W*\p{Lu}(\p{L}{2,}\W*)$/u.exec(text) ?? [];
  if (!/\p{Lu}.*\p{Lu}|^\p{Lu}\p{L}\W*$/u.test(tail)) return {};
  const [first, rest] = [
    shapeBetween(line, [left, left + line.ascent * 0.7]),
    shapeBetween(line, [left + line.ascent * 1.5, right - line.ascent * 0.3]),
  ];
  if (rest.rise <= 0.4 || rest.rise >= first.rise * 0.84) return {};
  return {
    text: inSmallCapitals(text),
    isSmallCapitals: true,
    alternatives: alternatives?.map((one) => ({ ...one, text: inSmallCapitals(one.text) })),
  };
}

export function inSmallCapitals(text: string): string {
  return text.replace(/(?<=\p{L}).+/u, (rest) => rest.toLowerCase());
}

/** Under a link, the line below a space looks like an underscore. An address keeps its underscores. */
function withoutUnderline(line: LinePicture, word: LineWord): LineWord[] {
  const { text, left, right } = word;
  if (!/^\p{L}+(?:_\p{L}+)+[.,]?$/u.test(text) || word.isMonospaced) return [word];
  const coverAt = (y: number): number =>
    line.pixels.subarray(y * line.width + left, y * line.width + right).filter((ink) => ink > 90).length;
  const below = Array.from({ length: line.height - line.baseline }, (_, depth) =>
    coverAt(line.baseline + depth),
  );
  const letterWidth = (right - left) / text.length;
  if (Math.max(...below) < (right - left) * 0.3 + letterWidth * (text.split('_').length - 1)) return [word];
  return [...text.matchAll(/[^_]+/g)].map(({ 0: part, index }) => ({
    ...word,
    text: part,
    left: left + index * letterWidth,
    right: left + (index + part.length) * letterWidth,
    alternatives: undefined,
  }));
}

/** The network may pass over a bullet in silence, which leaves it within the first word's extent. */
function withBullet(line: LinePicture, words: LineWord[]): LineWord[] {
  const [first, ...rest] = words;
  const left = line.inked.indexOf(1);
  const right = line.inked.indexOf(0, left);
  const next = line.inked.indexOf(1, right);
  const isSkipped =
    first &&
    line.grids.length === 0 &&
    next - right > line.ascent * 0.3 &&
    first.right > next &&
    isBullet(line, left, right);
  if (!isSkipped) return words;
  return [
    { text: '•', left, right, confidence: 0.9, known: false },
    { ...first, alternatives: undefined, left: next, text: first.text.replace(/^[*+«»°·-](?=.)/, '') },
    ...rest,
  ];
}

/** A solid dot or square that floats clear of the baseline. */
function isBullet(line: LinePicture, left: number, right: number): boolean {
  const { rise, depth, density } = shapeBetween(line, [left, right]);
  const [width, height] = [(right - left) / line.ascent, rise + depth];
  return (
    density > 0.62 &&
    depth < -0.04 &&
    rise < 0.9 &&
    height > 0.24 &&
    height < 0.75 &&
    width > height * 0.7 &&
    width < height * 1.45
  );
}

/** Older print sets a thin space inside quotes and before colons. It is no word break. */
function withThinSpacesClosed(words: LineWord[]): LineWord[] {
  const result: LineWord[] = [];
  for (const [index, word] of words.entries()) {
    const last = result.at(-1);
    const gap = word.left - (last?.right ?? Number.NEGATIVE_INFINITY);
    const gapBefore = (last?.left ?? 0) - (result.at(-2)?.right ?? Number.NEGATIVE_INFINITY);
    const gapAfter = (words[index + 1]?.left ?? Number.POSITIVE_INFINITY) - word.right;
    const closes =
      /^[;!?,.]|^[:”]\W*$/.test(word.text) &&
      !/^[.,]\w/.test(word.text) &&
      gap < (index < words.length - 1 ? gapAfter : gapBefore) * 0.8;
    const opens = /^["“‘(]$/.test(last?.text ?? '') && gap < gapBefore * 0.8;
    const isNear =
      last &&
      gap <
        Math.max(last.right - last.left, word.right - word.left) /
          Math.max(last.text.length, word.text.length);
    if (last && isNear && (closes || opens)) {
      const longer = word.text.length > last.text.length ? word : last;
      result[result.length - 1] = {
        ...longer,
        text: last.text + word.text,
        alternatives: undefined,
        left: last.left,
        right: word.right,
      };
    } else result.push(word);
  }
  return result;
}
