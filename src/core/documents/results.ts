import type { Hit } from '../entries.ts';

export const resultsFolder = 'Structured Data Output';

/** Whether an entry is the saved JSON of an extraction. */
export function isResult({ files: [path = ''] }: Hit): boolean {
  return path.endsWith('.json') && path.split(/[\\/]/).at(-3)?.startsWith(resultsFolder) === true;
}
