/** One line on a terminal that is written over. Where standard error is a file or a pipe, nothing is shown. */
export function showProgress(text: string): void {
  const { stderr } = process;
  if (stderr.isTTY && process.env.TERM !== 'dumb')
    stderr.write(`\r\x1b[K${text.slice(0, (stderr.columns || 80) - 1)}`);
}
