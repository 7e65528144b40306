import type { Cell } from './document.ts';
import { gridOf } from './grid.ts';

const formulaStart = /^\s*[=+\-@＝＋－＠]/;
// A sign alone is how tables write "none".
const signedNumber = /^[+-]+$|^[+-] ?\p{Sc}?[.,]?\d[\d.,' \u00a0\u202f]*(?:e[+-]?\d+)?[%\p{Sc}]?$/iu;

/** A spreadsheet would run a cell that starts like a formula. An apostrophe makes it text. */
export function inertCell(text: string): string {
  return formulaStart.test(text) && !signedNumber.test(text) ? `'${text}` : text;
}

/** RFC 4180, without the last line's end. */
export function csvOf(cells: Cell[]): string {
  // Semicolons and tabs separate cells too in some locales, where a formula could hide behind one.
  const field = (text: string): string => (/[",;\t\r\n]/.test(text) ? quoted(text) : text);
  return gridOf(cells)
    .map((row) => row.map((text) => field(inertCell(text))).join(',') || '""')
    .join('\r\n');
}

export function tsvOf(cells: Cell[]): string {
  // Spreadsheets take a leading quote for the start of a quoted field.
  const field = (text: string): string => (text.startsWith('"') ? quoted(text) : text);
  return gridOf(cells)
    .map((row) => row.map((text) => field(inertCell(text.replace(/[\t\r\n]+/g, ' ')))).join('\t'))
    .join('\n');
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
