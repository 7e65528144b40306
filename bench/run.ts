// Runs the benchmarks named as arguments, or all of them.
import { cpus } from 'node:os';
import { scoped } from '../tests/support/scope.ts';

const all = [
  'capture',
  'large-copies',
  'save',
  'search',
  'relevance',
  'library',
  'idle',
  'memory',
  'command',
  'following',
  'desktops',
  'window',
  'quick-paste',
  'ocr-accuracy',
  'ocr-languages',
  'ocr-speed',
  'tables',
  'statements',
  'articles',
  'long-pdf',
  'documents',
  'detection',
  'bundle',
  'encryption',
  'forgetting',
  'scale',
  'soak',
  'copyq',
];
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of names) await scoped((await import(`./${name}.ts`)).default);
