import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

const maxTitleLines = 4;
const codeLine =
  /^(?:#\s*define|\/\/|\/\*|\* |[{}<>(]|[\w.$-]+ ?[=(]|[\w-]+:\s)|[{\\]$|\);$|\),?$|\*\/$|\t:?= /;
const amount = /^\D{0,3}(?:\d{1,3}(?:,\d{3})+(?:\.\d+)?|[\d.]+,\d\d)[^\d,]{0,4}$/;
const listMarker = /^(?:[^\p{L}\d]|o|\(?\w{1,2}[.)]|.*:)$/u;

/** Detects CSV and TSV: rows with the same number of fields, quoted as in RFC 4180. */
export function tableType({ lines, nonBlank, whole }: Sample): TypeId | undefined {
  if (nonBlank.length < 2 || shareOf(nonBlank, codeLine) > 0.6) return undefined;
  const text = lines.join('\n');
  for (const delimiter of ['\t', ',', ';']) {
    if (!text.includes(delimiter)) continue;
    const rows = parseRows(text, delimiter, whole);
    if (rows && isTable(rows, delimiter)) return delimiter === '\t' ? 'data.tsv' : 'data.csv';
  }
  return undefined;
}

function parseRows(text: string, delimiter: string, whole: boolean): string[][] | undefined {
  // Tab-separated files rarely quote, so a quotation mark there is ordinary.
  const bare = delimiter === '\t' ? '[^\\t\\n]*' : `[^"${delimiter}\\n]*`;
  const field = new RegExp(`( ?"(?:[^"]|"")*"|${bare})(${delimiter}|\\n)`, 'gy');
  const rows: string[][] = [];
  let row: string[] = [];
  let end = 0;
  for (const [match, cell = '', after] of `${text}\n`.matchAll(field)) {
    end += match.length;
    row.push(cell);
    if (after !== '\n') continue;
    if (row.length > 1 || cell.trim()) rows.push(row);
    row = [];
  }
  return end > text.length || (!whole && end > text.length * 0.8) ? rows : undefined;
}

function isTable(all: string[][], delimiter: string): boolean {
  const [rows = []] = [...Map.groupBy(all, (row) => row.length).values()].sort((a, b) => b.length - a.length);
  const width = rows[0]?.length ?? 0;
  // A wide table may have a few lines of title above it, and some short rows.
  const titleLines = rows.length > 2 ? Math.min(maxTitleLines, all.indexOf(rows[0] ?? [])) : 0;
  const needed = width > 2 ? (all.length - titleLines) * 0.7 : all.length;
  if (width < 2 || rows.length < Math.max(2, needed)) return false;
  const column = (at: number): string[] => rows.map((row) => row.at(at) ?? '');
  const used = rows[0]?.filter((_, at) => column(at).some((cell) => cell.trim())).length ?? 0;
  if (used < 2) return false;
  if (delimiter === '\t') {
    const isList = used === 2 && shareOf(column(0), listMarker) > 0.7;
    return !isList && shareOf(column(0), /^\s*$/) < 0.5 && shareOf(column(-1), /[;,]$/) < 0.5;
  }
  const later = rows.flatMap((row) => row.slice(1)).filter(Boolean);
  // Sentences and code put a space after a comma.
  if (shareOf(later, /^\s/) > 0.3 && !hasHeadedNumbers(rows)) return false;
  const isArray = shareOf(column(-1), /\S/) === 0 && shareOf(later, /^(?:0x\w+|-?[\d.]+)$/) === 1;
  const isPointList = shareOf(later, /^-?[\d.]+ [A-Za-z]?-?[\d.]+$/) > 0.6;
  if (isArray || isPointList || shareOf(column(-1), /;$/) > 0.5) return false;
  return !hasOrdinaryCommas(
    rows.map((row) => row.join(delimiter)),
    width,
  );
}

/**
 * Whether the commas belong to amounts or to sentences with no space after them. This is likelier with few
 * columns.
 */
function hasOrdinaryCommas(lines: string[], width: number): boolean {
  if (shareOf(lines, amount) === 1) return true;
  if (width <= 3 && shareOf(lines, /[。！？]|\p{L} \p{L}.*[.!?]$/u) > 0.5) return true;
  const isPhrase = (line: string): boolean => /^[\p{L} ,']*$/u.test(line) && /\p{Ll} \p{Ll}/u.test(line);
  return (
    width === 2 &&
    (lines.length < 3 ||
      lines.filter(isPhrase).length > lines.length * 0.6 ||
      shareOf(lines, / \D?\d+,\d{2,3}\b/) >= 0.5)
  );
}

/**
 * Whether short cells include a named column of numbers, which makes a table even with spaces after the
 * commas.
 */
function hasHeadedNumbers([header = [], ...body]: string[][]): boolean {
  const isNumeric = (at: number): boolean => body.every((row) => /^ ?[\d.]+$/.test(row[at] ?? ''));
  return (
    header.length > 2 &&
    body.length > 1 &&
    shareOf([...header, ...body.flat()], /^ ?[\p{L}\d][\p{L}\d ./:@-]{0,24}$/u) === 1 &&
    header.some((name, at) => /^\D+$/.test(name) && isNumeric(at))
  );
}
