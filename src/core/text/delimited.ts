const [sampleCharacters, delimiters] = [20_000, ['\t', ';', ',', '|']];

/** Parses CSV or TSV leniently: a quote that does not close its field is text, and the text may be cut short. */
export function delimitedRows(text: string): Generator<string[]> {
  // Excel names the delimiter in a first line of this form.
  const [line, named] = /^"?sep=(.)"?(?:\r\n?|\n)/i.exec(text) ?? [''];
  return rowsOf(text.slice(line.length), named ?? guessDelimiter(text.slice(0, sampleCharacters)));
}

/**
 * The delimiter that cuts the most rows into the same number of fields. Commas lose a tie, because they are
 * also decimal marks, and so do bars, which are common in text.
 */
function guessDelimiter(sample: string): string {
  const lines = sample
    .replace(/(?<=^|[\s;,|])"(?:[^"]|"")*"/g, 'x')
    .split(/[\r\n]+/)
    .filter(Boolean);
  const scores = delimiters.map((delimiter) => {
    const widths = lines.map((line) => line.split(delimiter).length).filter((width) => width > 1);
    const score = Math.max(
      0,
      ...[...Map.groupBy(widths, (width) => width).values()].map(({ length }) => length),
    );
    return delimiter === '|' && score < 2 ? 0 : score;
  });
  const best = Math.max(...scores);
  // A delimiter in a line or two of a single column is text.
  return best === 0 || (best < 3 && best * 3 < lines.length)
    ? ','
    : (delimiters[scores.indexOf(best)] as string);
}

function* rowsOf(text: string, delimiter: string): Generator<string[]> {
  const endsField = (at: number): boolean =>
    at >= text.length || text[at] === delimiter || text[at] === '\n' || text[at] === '\r';
  const afterSpaces = (from: number): number => {
    let at = from;
    while (text[at] === ' ') at++;
    return at;
  };
  let row: string[] = [];
  for (let start = 0; start < text.length || row.length > 0; ) {
    const opening = afterSpaces(start);
    const closing = text[opening] === '"' ? closingQuote(text, opening) : -1;
    let end = closing < 0 ? start : afterSpaces(closing + 1);
    if (closing >= 0 && endsField(end)) row.push(text.slice(opening + 1, closing).replaceAll('""', '"'));
    else {
      for (end = start; !endsField(end); ) end++;
      row.push(text.slice(start, end));
    }
    start = end + (text.startsWith('\r\n', end) ? 2 : 1);
    if (text[end] === delimiter) continue;
    yield row;
    row = [];
  }
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
