import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeUnicode } from '#core/text/encoding.ts';
import { labelOfContent, labelOfPath, proseOf } from './labels.ts';
import type { Random } from './random.ts';

const filesPerPackageAndLabel = 250;
const maxFileBytes = 1_500_000;
const minifiedLineLength = 200;

/** One package's files of one type, each as its lines. */
export interface PackageFiles {
  name: string;
  files: string[][];
}

/** Reads a folder with one subfolder per package, and groups the files by label and package. */
export function readCorpus(folder: string, random: Random): Map<string, PackageFiles[]> {
  const corpus = new Map<string, PackageFiles[]>();
  const seen = new Set<string>();
  for (const name of readdirSync(folder).sort()) {
    const paths = readdirSync(join(folder, name), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    const packages = new Map<string, string[][]>();
    for (const [byPath, group] of Map.groupBy(paths.sort(), labelOfPath)) {
      if (byPath === undefined) continue;
      for (const path of random.shuffle(group).slice(0, filesPerPackageAndLabel)) {
        const text = readText(path);
        if (text === undefined || seen.has(text)) continue;
        seen.add(text);
        const label = byPath === 'unsure' ? labelOfContent(path, text) : byPath;
        const lines = (label === 'txt' ? proseOf(path, text) : text).trimEnd().split(/\r?\n/);
        const minified = /^(?:js|css)$/.test(byPath) && text.length / lines.length > minifiedLineLength;
        if (label === undefined || lines.length < 3 || minified) continue;
        packages.set(label, [...(packages.get(label) ?? []), lines]);
      }
    }
    for (const [label, files] of packages) corpus.set(label, [...(corpus.get(label) ?? []), { name, files }]);
  }
  return corpus;
}

function readText(path: string): string | undefined {
  if (statSync(path).size > maxFileBytes) return undefined;
  const bytes = readFileSync(path);
  return decodeUnicode(path.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

/**
 * Cuts distinct runs of lines from random places. Packages and files are weighted by the square root of their
 * length, so that no large one dominates a language.
 */
export function* cutSnippets(
  packages: PackageFiles[],
  count: number,
  random: Random,
  length: () => number,
): Generator<{ name: string; text: string }> {
  const samplePackage = weightedSampler(
    packages.map(({ name, files }) => ({
      name,
      size: Math.min(
        30_000,
        files.reduce((sum, lines) => sum + lines.length, 0),
      ),
      drawFile: weightedSampler(files, (lines) => lines.length, random),
    })),
    ({ size }) => size,
    random,
  );
  const seen = new Set<string>();
  for (let tries = 0; seen.size < count && tries < count * 3; tries++) {
    const { name, drawFile: sampleFile } = samplePackage();
    const [lines, wanted] = [sampleFile(), length()];
    const start = random.between(0, Math.max(0, lines.length - wanted));
    const run = lines.slice(start, start + wanted);
    const text = run.join('\n');
    if (run.filter((line) => line.trim()).length < Math.min(3, wanted) || seen.has(text)) continue;
    seen.add(text);
    yield { name, text };
  }
}

function weightedSampler<Item>(items: Item[], sizeOf: (item: Item) => number, random: Random): () => Item {
  const tickets = items.flatMap((item) => Array<Item>(Math.ceil(Math.sqrt(sizeOf(item)))).fill(item));
  return () => random.pick(tickets);
}
