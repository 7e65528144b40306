import { format, getFormatFromId, getLocale, isDateFormat, isValidFormat } from 'numfmt';

export type NumberFormat = (value: number) => string;

// Like Excel, this takes separators and the order of a short date from the computer.
const locale = new Intl.NumberFormat().resolvedOptions().locale;
const decimalMark = getLocale(locale)?.decimal ?? '.';
const significantDigits = 15;
export const daysTo1904 = 1462;

export function builtInFormat(id: number): string {
  return getFormatFromId(id, locale);
}

/** Shows a value as a cell with this format code does, in a column wide enough for it. */
export function numberFormat(code: string, countsFrom1904 = false): NumberFormat {
  if (/^(?:General|@|)$/i.test(code) || !isValidFormat(code)) return general;
  // An elapsed time, such as [h]:mm, is no date.
  const shift = countsFrom1904 && isDateFormat(code) && !/\[[hms]+\]/i.test(code) ? daysTo1904 : 0;
  return (value) => format(code, value + shift, { locale, throws: false }).trim();
}

/** Excel cuts this format to 11 characters, which would turn a long account number into 1.23457E+11. */
function general(value: number): string {
  const text = String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(significantDigits)));
  return text.replace('e', 'E').replace('.', decimalMark);
}

/** A format code has a section for text too, which may add words to it. */
export function formattedText(code: string, text: string): string {
  return code.length > 1 && code.includes('@') && isValidFormat(code) ? format(code, text).trim() : text;
}
