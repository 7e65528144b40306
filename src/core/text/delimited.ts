/** Parses CSV or TSV leniently, for previews of text that may be truncated. */
export function delimitedRows(text: string): string[][] {
  const opening = text.slice(0, 2000).replace(/"[^"]*"/g, '');
  const count = (mark: string): number => opening.split(mark).length;
  const delimiter = count('\t') > 1 ? '\t' : count(';') > count(',') ? ';' : ',';
  const field = new RegExp(`(?:"((?:[^"]|"")*)"|([^${delimiter}\\r\\n]*))(${delimiter}|\\r\\n?|\\n|$)`, 'gy');
  const rows: string[][] = [[]];
  for (const [, quoted, bare = '', end] of text.replace(/[\r\n]+$/, '').matchAll(field)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? bare);
    if (!end) break;
    if (end !== delimiter) rows.push([]);
  }
  return rows;
}
