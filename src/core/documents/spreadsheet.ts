import type { Cell } from './document.ts';
import { gridOf } from './grid.ts';

const formulaStart = /^\s*[=+\-@＝＋－＠]/;
// A signed number is not a formula, and neither is a lone sign, which tables use for "none".
const signedNumber = /^[+-]+$|^[+-] ?\p{Sc}?[.,]?\d[\d.,' \u00a0\u202f]*(?:e[+-]?\d+)?[%\p{Sc}]?$/iu;

/** A spreadsheet would run a cell that starts like a formula. An apostrophe makes it text. */
export function escapeFormula(text: string): string {
  return formulaStart.test(text) && !signedNumber.test(text) ? `'${text}` : text;
}

/** Formats cells as RFC 4180 CSV, without a final line break. */
export function csvOf(cells: Cell[]): string {
  // Semicolons and tabs are quoted too: some locales split on them, which could expose a formula.
  const field = (text: string): string => (/[",;\t\r\n]/.test(text) ? quoted(text) : text);
  return gridOf(cells)
    .map((row) => row.map((text) => field(escapeFormula(text))).join(',') || '""')
    .join('\r\n');
}

export function tsvOf(cells: Cell[]): string {
  // Spreadsheets take a leading quote for the start of a quoted field.
  const field = (text: string): string => (text.startsWith('"') ? quoted(text) : text);
  return gridOf(cells)
    .map((row) => row.map((text) => field(escapeFormula(text.replace(/[\t\r\n]+/g, ' ')))).join('\t'))
    .join('\n');
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
