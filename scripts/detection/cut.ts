// Cuts snippets of 3 to 30 lines from a folder of packages into OUT/<extension>/, to be scored.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { cutSnippets, readCorpus } from './corpus.ts';
import { createRandom } from './random.ts';

const snippetsPerType = 300;
const proseSnippets = 2000;
/** With fewer files, a type's score would reflect only one or two of them. */
const minFiles = 5;
const commentLine = /^\s*(?:$|\/\/|\/\*|\*|#(?:\s|#|$)|--|;)/;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { lines: { type: 'string' }, 'without-comments': { type: 'boolean' } },
});
const [folder, out] = positionals;
if (!folder || !out)
  throw new Error('Usage: node scripts/detection/cut.ts PACKAGES OUT [--lines N] [--without-comments]');

const random = createRandom(1);
const length = (): number => (values.lines ? Number(values.lines) : random.between(3, 30));
for (const [label, packages] of readCorpus(folder, random)) {
  const fileCount = packages.reduce((sum, { files }) => sum + files.length, 0);
  if (fileCount < minFiles) continue;
  mkdirSync(join(out, label), { recursive: true });
  const wanted = label === 'txt' ? proseSnippets : Math.min(snippetsPerType, fileCount * 10);
  const snippets = [...cutSnippets(packages, wanted, random, length)].filter(
    ({ text }) =>
      !values['without-comments'] ||
      /^(?:txt|md|diff)$/.test(label) ||
      !text.split('\n').every((line) => commentLine.test(line)),
  );
  for (const [at, { name, text }] of snippets.entries())
    writeFileSync(join(out, label, `${name}-${at}`), `${text}\n`);
  console.log(`${label}: ${snippets.length} snippets, ${fileCount} files, ${packages.length} packages`);
}
