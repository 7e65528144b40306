import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { type BuildInputs, pruneApp, stageApp } from './app.ts';
import { licencesOf } from './licences.ts';
import { buildShell } from './shell.ts';
import type { Target } from './targets.ts';

/** Lays out what the user will unpack, inside `work`, and returns that folder. */
export function assemble(
  target: Target,
  inputs: BuildInputs,
  runtime: string | undefined,
  work: string,
): string {
  const folder = join(work, `smrthub-${inputs.version}-${target.name}`);
  const app = join(folder, 'app');
  stageApp(target, inputs, app);
  writeFileSync(join(folder, 'THIRD-PARTY-LICENCES.md'), licencesOf(app));
  pruneApp(app);
  buildShell(target, runtime, join(work, 'neu'), folder);
  for (const name of ['README.txt', target.os === 'win32' ? 'smrthub.cmd' : 'smrthub'])
    cpSync(join(import.meta.dirname, 'files', name), join(folder, name));
  for (const path of ['LICENSE', 'docs'])
    cpSync(join(packageRoot, path), join(folder, path), { recursive: true });
  return folder;
}
