// A test says what it needs of the machine with `need`, and is skipped where that is missing.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { resolvePaths } from '../../extensions/hub/base/paths.ts';
import { findRuntime } from '../../extensions/hub/platform/runtime/runtime.ts';
import { findOllama, missingPackages, testPackages } from '../../scripts/test-packages.ts';

export const corpus = join(packageRoot, '../shared/corpus');
export const runtime = findRuntime(resolvePaths()).path;
export const ollama = findOllama();

/** What no Debian package provides: whether it is here, and else how to get it. */
const others = {
  runtime: [
    runtime !== undefined,
    'the Neutralino runtime ("smrthub doctor --download-runtime", or NEUTRALINO_BIN)',
  ],
  ollama: [ollama !== undefined, 'Ollama ("npm run test:install", with micromamba)'],
  corpus: [existsSync(corpus), 'the corpus in ../shared/corpus'],
  linux: [process.platform === 'linux', 'Linux'],
  macos: [process.platform === 'darwin', 'macOS'],
};

export class Unmet extends Error {
  constructor(packages, other) {
    super(`This needs ${other ?? `the Debian packages ${packages.join(' ')}`}.`);
    this.needs = { packages, other };
  }
}

/** Each name is a group in scripts/test-packages.ts, or one of `others`. Outside a test, it skips the whole file. */
export function need(...names) {
  for (const name of names)
    if (!(name in others || name in testPackages)) throw new Error(`Unknown need: ${name}`);
  const absent = names.find((name) => others[name]?.[0] === false);
  if (absent) throw new Unmet([], others[absent][1]);
  const packages = names.flatMap(missingPackages);
  if (packages.length > 0) throw new Unmet(packages);
}

/** A test that starts a listed program needs that program's group. */
export function needProgram(program) {
  need(...Object.keys(testPackages).filter((group) => program in testPackages[group]));
}
