/** One word for a POSIX shell. */
export function shellWord(word: string): string {
  return /^[\w./@+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** One word of a Windows command line. Paths and verbs, which are all that comes here, hold no quotes. */
export function windowsWord(word: string): string {
  return /^[\w./:=-]+$/.test(word) ? word : `"${word}"`;
}
