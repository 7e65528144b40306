/** Overwrites the progress line on a terminal. It prints nothing if standard error is a file or a pipe. */
export function showProgress(text: string): void {
  const { stderr } = process;
  if (stderr.isTTY && process.env.TERM !== 'dumb')
    stderr.write(`\r\x1b[K${text.slice(0, (stderr.columns || 80) - 1)}`);
}
