// Makes a portable archive for each platform named and the Debian package, or all of them.
import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Argument, program } from 'commander';
import { versionPattern } from '#core/updates/version.ts';
import { packageVersion } from '../../extensions/hub/base/installation.ts';
import { resolvePaths } from '../../extensions/hub/base/paths.ts';
import { findRuntime, runtimeFileName } from '../../extensions/hub/platform/runtime/runtime.ts';
import { readRoot } from '../release/keys.ts';
import type { BuildInputs } from './app.ts';
import { pack } from './archive.ts';
import { makeDebianPackage } from './debian.ts';
import { assemble } from './folder.ts';
import { type Target, targets } from './targets.ts';

const maxBytes = 130_000_000;
const debian = 'deb';

program
  .name('npm run package --')
  .addArgument(new Argument('[targets...]').choices([...targets.map(({ name }) => name), debian]))
  .option('--out <folder>', 'where the archives go', 'release')
  .option('--runtimes <folder>', 'an unpacked Neutralino 6.9 release')
  .option('--without-runtime', 'leave Neutralino out, so that the window opens in a browser')
  .option('--update-url <address>', 'the folder on the web that updates come from')
  .option('--update-key <file>', 'the root.json that "npm run release -- key" made')
  .option('--build-version <version>', "in place of package.json's, as for a preview", packageVersion())
  .parse();
const options = program.opts<{
  out: string;
  runtimes?: string;
  withoutRuntime?: boolean;
  updateUrl?: string;
  updateKey?: string;
  buildVersion: string;
}>();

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

function buildInputs(): BuildInputs {
  const { buildVersion: version, updateUrl: url, updateKey: key } = options;
  if (!versionPattern.test(version)) program.error('--build-version must look like 1.2.3 or 1.2.3-beta.1.');
  if (!url && !key) return { version };
  if (!url || !key) return program.error('Updates need both --update-url and --update-key.');
  if (!/^https?:\/\/[^?#]+$/.test(url) || !URL.canParse(url))
    program.error('--update-url must be the web address of a folder.');
  try {
    readRoot(key);
  } catch (error) {
    program.error((error as Error).message);
  }
  return { version, updates: { url, key } };
}

function report(path: string): void {
  const { size } = statSync(path);
  console.log(`${path}  ${(size / 1e6).toFixed(1)} MB`);
  if (size > maxBytes) throw new Error(`${basename(path)} is larger than ${maxBytes / 1e6} MB.`);
}

/** Makes the target's archive, its Debian package, or both. */
function make(target: Target, names: string[]): void {
  if (process.platform === 'win32' && target.os !== 'win32')
    throw new Error('Windows cannot mark a file as executable. Make this archive on Linux or macOS.');
  const runtime = options.withoutRuntime ? undefined : runtimeOf(target);
  const work = mkdtempSync(join(tmpdir(), 'smrthub-package-'));
  try {
    const folder = assemble(target, inputs, runtime, work);
    mkdirSync(options.out, { recursive: true });
    if (names.includes(target.name)) {
      const archive = resolve(options.out, `${basename(folder)}.${target.archive}`);
      pack(folder, archive);
      report(archive);
    }
    if (names.includes(debian)) report(makeDebianPackage(folder, work, resolve(options.out)));
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

const inputs = buildInputs();
if (!inputs.updates) console.error('Without --update-url and --update-key, the builds have no updates.');

for (const target of targets) {
  const names = [target.name, ...(target.os === 'linux' ? [debian] : [])].filter(
    (name) => program.args.length === 0 || program.args.includes(name),
  );
  try {
    if (names.length > 0) make(target, names);
  } catch (error) {
    console.error(`${names.join(' and ')} failed. ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
