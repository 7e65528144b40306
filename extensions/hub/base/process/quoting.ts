/** Quotes one argument for a POSIX shell. */
export function quoteForShell(word: string): string {
  return /^[\w./@+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Quotes one argument for a Windows command line. It is only for paths and verbs, which contain no quotes. */
export function quoteForWindows(word: string): string {
  return /^[\w./:=-]+$/.test(word) ? word : `"${word}"`;
}
