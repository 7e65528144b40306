import { listLabel } from '../list-labels.ts';

const maxRepeats = 30;
const alphabets: Record<string, string | undefined> = {
  lowerLetter: 'abcdefghijklmnopqrstuvwxyz',
  upperLetter: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  russianLower: 'абвгдежзиклмнопрстуфхцчшщыэюя',
  russianUpper: 'АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ',
  chicago: '*†‡§',
};
/** Past the end of a series come digits. */
const series: Record<string, string | undefined> = {
  decimalEnclosedCircle: '①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳',
  decimalEnclosedCircleChinese: '①②③④⑤⑥⑦⑧⑨⑩',
  ideographTraditional: '甲乙丙丁戊己庚辛壬癸',
  ganada: '가나다라마바사아자차카타파하',
  aiueoFullWidth:
    'アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン',
  hebrew1: 'אבגדהוזחטי',
};
const numberingSystems: Record<string, string | undefined> = {
  decimalFullWidth: 'fullwide',
  hindiNumbers: 'deva',
  thaiNumbers: 'thai',
  ideographDigital: 'hanidec',
};
const cardinals =
  'One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve Thirteen Fourteen Fifteen Sixteen Seventeen Eighteen Nineteen Twenty';
const ordinals =
  'First Second Third Fourth Fifth Sixth Seventh Eighth Ninth Tenth Eleventh Twelfth Thirteenth Fourteenth Fifteenth Sixteenth Seventeenth Eighteenth Nineteenth Twentieth';

/** A number in a style of ECMA-376's ST_NumberFormat. Undefined where the style is not known that far. */
function styledNumber(number: number, style = 'decimal'): string | undefined {
  if (style === 'none') return '';
  if (/^decimal(?:HalfWidth)?$/.test(style) || number < 1) return String(number);
  if (style === 'decimalZero') return String(number).padStart(2, '0');
  if (style.endsWith('Roman')) return listLabel(number, style === 'upperRoman' ? 'I' : 'i');
  if (style === 'ordinal') return number + ordinalEnding(number);
  if (style === 'cardinalText') return cardinals.split(' ')[number - 1];
  if (style === 'ordinalText') return ordinals.split(' ')[number - 1];
  if (/^(?:chinese|japanese|taiwanese)Counting/.test(style)) return hanNumber(number);
  if (Object.hasOwn(numberingSystems, style))
    return number.toLocaleString('en', { numberingSystem: numberingSystems[style], useGrouping: false });
  if (Object.hasOwn(series, style)) return series[style]?.[number - 1];
  const letters = Object.hasOwn(alphabets, style) ? alphabets[style] : undefined;
  // After z, Word goes on with aa, bb and cc.
  return letters?.[(number - 1) % letters.length]?.repeat(
    Math.min(Math.ceil(number / letters.length), maxRepeats),
  );
}

function ordinalEnding(number: number): string {
  return (Math.floor(number / 10) % 10 !== 1 && ['', 'st', 'nd', 'rd'][number % 10]) || 'th';
}

function hanNumber(number: number): string | undefined {
  const digit = (value: number): string => ' 一二三四五六七八九'.charAt(value).trim();
  const tens = Math.floor(number / 10);
  if (tens > 9) return undefined;
  return (tens > 1 ? digit(tens) : '') + (tens > 0 ? '十' : '') + digit(number % 10);
}

/** Falls back on digits, and says so. */
export function numberLabel(number: number, style: string | undefined, skip: (what: string) => void): string {
  const label = styledNumber(number, style);
  if (label === undefined) skip('the style of some list numbers (given as digits)');
  return label ?? String(number);
}
