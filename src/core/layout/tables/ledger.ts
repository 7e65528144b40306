// The rows of a ledger, such as a bank statement: a date, a description of one or more lines, and an amount.

import type { Group } from '../../collections.ts';
import { count, lastOf, minBy, pairs, sum } from '../../collections.ts';
import { isNumeric } from '../script.ts';
import type { TextLine } from './rows.ts';

export interface Ledger {
  /** Whether a line belongs to the row above it. Undefined where the amounts do not tell. */
  joins(line: TextLine, row: Group<TextLine>): boolean | undefined;
}

/** A table is taken for a ledger when its wordiest column is not its first, and has amounts to its right. */
export function ledgerOf(lines: TextLine[]): Ledger | undefined {
  const columns = [...Map.groupBy(lines.flat(), ({ first }) => first)];
  const [described = 0] =
    minBy(columns, ([, own]) => -sum(own, ({ text }) => text.replace(/\P{L}/gu, '').length)) ?? [];
  const hasAmount = (line: TextLine): boolean =>
    line.some(({ first, text }) => first > described && isNumeric(text));
  const hasDate = (line: TextLine): boolean => line.some(({ first }) => first < described);
  const isDescription = (line: TextLine): boolean =>
    line.every(({ first, last }) => first === described && last === described);
  if (described === 0 || count(lines, hasAmount) < Math.max(2, lines.length / 5)) return undefined;

  // Some banks put the amount on an entry's last line.
  const endsWithAmount =
    count(pairs(lines), ([line, next]) => hasDate(line) && !hasAmount(line) && !hasDate(next)) >
    count(pairs(lines), ([line, next]) => hasDate(line) && hasAmount(line) && isDescription(next));
  return {
    joins(line, row) {
      if (hasDate(line)) return undefined;
      if (endsWithAmount) return !hasAmount(lastOf(row));
      if (!row.some(hasAmount)) return undefined;
      return isDescription(line) ? true : hasAmount(line) ? false : undefined;
    },
  };
}
