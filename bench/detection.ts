import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { detectType } from '../extensions/hub/features/capture/detect.ts';
import { percentile, report } from './report.ts';
import { hasCorpus, score } from './scoring.ts';

const linesPerClip = 30;
const targetMs = 5;

function millisecondsFor(text: string): number {
  const started = performance.now();
  detectType(text);
  return performance.now() - started;
}

function ownClips(): string[] {
  return ['src', 'docs']
    .flatMap((folder) => readdirSync(join(packageRoot, folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => /\.(?:tsx?|css|md)$/.test(entry.name))
    .flatMap((entry) => {
      const lines = readFileSync(join(entry.parentPath, entry.name), 'utf8').split('\n');
      return Array.from({ length: Math.floor(lines.length / linesPerClip) }, (_, at) =>
        lines.slice(at * linesPerClip, (at + 1) * linesPerClip).join('\n'),
      );
    });
}

/**
 * Measures detection time, and accuracy on the snippets in TYPE_SNIPPETS, which scripts/detection/cut.ts
 * makes.
 */
export default async function detection(): Promise<void> {
  const [first = '', ...clips] = ownClips();
  report('Type detection, first clip with loading the model', `${millisecondsFor(first).toFixed(1)} ms`);
  const times = clips.map(millisecondsFor);
  const [usual, slow] = [percentile(times, 0.5), percentile(times, 0.95)];
  report(
    `Type detection, ${clips.length} clips of ${linesPerClip} lines`,
    `p50 ${usual.toFixed(2)} ms, p95 ${slow.toFixed(2)} ms`,
    `p95 ≤ ${targetMs} ms`,
    slow <= targetMs,
  );
  const huge = Buffer.alloc(64 * 1024 * 1024, first).toString('latin1');
  report('Type detection, 64 MiB', `${millisecondsFor(huge).toFixed(1)} ms`);

  const folder = process.env.TYPE_SNIPPETS;
  if (!folder || !hasCorpus)
    return report('Type accuracy', 'not measured: it needs the scorer and TYPE_SNIPPETS (docs/detection.md)');
  const { accuracy, proseKeptAsTxt } = await score('types', folder);
  report('Type accuracy', accuracy, '≥ 0.92', accuracy >= 0.92);
  report('Prose kept as text', proseKeptAsTxt, '≥ 0.99', proseKeptAsTxt >= 0.99);
}
