import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

const codeLine =
  /^(?:#\s*define|\/\/|\/\*|\* |[{}<>(]|[\w.$-]+ ?[=(]|[\w-]+:\s)|[{\\]$|\);$|\),?$|\*\/$|\t:?= /;
const listMarker = /^(?:[^\p{L}\d]|o|\(?\w{1,2}[.)]|.*:)$/u;

/** Rows with the same number of fields, quoted as RFC 4180 has it. */
export function tableType({ lines, filled, whole }: Sample): TypeId | undefined {
  if (filled.length < 2 || shareOf(filled, codeLine) > 0.6) return undefined;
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
  // A wide table may have a title above it, or a few short rows.
  if (width < 2 || rows.length < 2 || rows.length < all.length * (width > 2 ? 0.7 : 1)) return false;
  const column = (at: number): string[] => rows.map((row) => row.at(at) ?? '');
  const used = rows[0]?.filter((_, at) => column(at).some((cell) => cell.trim())).length ?? 0;
  if (used < 2) return false;
  if (delimiter === '\t')
    return (
      shareOf(column(0), /^\s*$/) < 0.5 &&
      shareOf(column(-1), /[;,]$/) < 0.5 &&
      !(used === 2 && shareOf(column(0), listMarker) > 0.7)
    );
  // Sentences and code put a space after a comma, and the rows of an array end in one.
  const later = rows.flatMap((row) => row.slice(1)).filter(Boolean);
  const isSpacedData =
    width > 2 &&
    rows.length > 2 &&
    shareOf(later, /^ ?[\p{L}\d][\p{L}\d ./:@-]{0,24}$/u) === 1 &&
    shareOf(column(0), /^[\p{L}\d]/u) === 1 &&
    rows[0]?.some((name, at) => /^\D+$/.test(name) && shareOf(column(at).slice(1), /^ ?[\d.]+$/) === 1);
  if ((shareOf(later, /^\s/) > 0.3 && !isSpacedData) || shareOf(column(-1), /;$/) > 0.5) return false;
  if (
    used === width - 1 &&
    column(-1).every((cell) => !cell.trim()) &&
    shareOf(later, /^(?:0x\w+|-?[\d.]+)$/) === 1
  )
    return false;
  const written = rows.map((row) => row.join(delimiter));
  const amounts = /^\D{0,3}(?:\d{1,3}(?:,\d{3})+(?:\.\d+)?|[\d.]+,\d\d)[^\d,]{0,4}$/;
  if (
    shareOf(written, amounts) === 1 ||
    shareOf(written, /[。！？]|\p{L} \p{L}.*[.!?]$/u) > (width > 3 ? 1 : 0.5)
  )
    return false;
  if (width === 2 && shareOf(written, /^[\p{L} ,']*\p{Ll} \p{Ll}[\p{L} ,']*$/u) > 0.6) return false;
  return width > 2 || (rows.length > 2 && shareOf(written, / \D?\d+,\d{2,3}\b/) < 0.5);
}
