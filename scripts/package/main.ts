// Makes a portable archive for each platform named, or for all.
import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Argument, program } from 'commander';
import { resolvePaths } from '../../extensions/hub/base/paths.ts';
import { findRuntime, runtimeFileName } from '../../extensions/hub/platform/runtime/runtime.ts';
import { pack } from './archive.ts';
import { assemble } from './folder.ts';
import { type Target, targets } from './targets.ts';

const maxBytes = 130_000_000;

program
  .name('npm run package --')
  .addArgument(new Argument('[targets...]').choices(targets.map(({ name }) => name)))
  .option('--out <folder>', 'where the archives go', 'release')
  .option('--runtimes <folder>', 'an unpacked Neutralino 6.9 release')
  .option('--without-runtime', 'leave Neutralino out, so that the window opens in a browser')
  .parse();
const options = program.opts<{ out: string; runtimes?: string; withoutRuntime?: boolean }>();

function runtimeOf({ name, runtime }: Target): string {
  const inRelease = options.runtimes && resolve(options.runtimes, runtime);
  if (inRelease && existsSync(inRelease)) return inRelease;
  const own = runtime === runtimeFileName ? findRuntime(resolvePaths()) : {};
  if ('path' in own) return String(own.path);
  const variable = runtime === runtimeFileName ? ', set NEUTRALINO_BIN to it,' : '';
  throw new Error(
    `The Neutralino runtime for ${name} (${runtime}) is absent. Unpack Neutralino's 6.9.0 release and pass its folder as --runtimes${variable} or pass --without-runtime.`,
  );
}

function make(target: Target): void {
  if (process.platform === 'win32' && target.os !== 'win32')
    throw new Error('Windows cannot mark a file as executable. Make this archive on Linux or macOS.');
  const runtime = options.withoutRuntime ? undefined : runtimeOf(target);
  const work = mkdtempSync(join(tmpdir(), 'smrthub-package-'));
  try {
    const folder = assemble(target, runtime, work);
    const archive = resolve(options.out, `${basename(folder)}.${target.archive}`);
    mkdirSync(options.out, { recursive: true });
    pack(folder, archive);
    const { size } = statSync(archive);
    console.log(`${archive}  ${(size / 1e6).toFixed(1)} MB`);
    if (size > maxBytes) throw new Error(`The archive is larger than ${maxBytes / 1e6} MB.`);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

for (const target of targets.filter(({ name }) => program.args.length === 0 || program.args.includes(name))) {
  try {
    make(target);
  } catch (error) {
    console.error(`${target.name} failed. ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
