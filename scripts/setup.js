// Makes a fresh clone ready to run. Plain JavaScript, because it starts on the system's Node 20.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';

const root = join(import.meta.dirname, '..');

/** @param {string} path @returns {number} when it, or anything in it, last changed; 0 if it is missing */
function modified(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(join(root, path)).map((name) => modified(join(path, name))));
}

/** @param {string} command */
function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * To install a git address globally, npm first installs its temporary clone globally by mistake, and leaves a link
 * where the package is to go. Having `bundleDependencies` makes it do so before it puts anything else there.
 */
function undoGlobalLink() {
  const { npm_config_global_prefix: prefix = '', _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/smrthub');
  if (isInnerInstall || !basename(root).startsWith('git-clone') || !existsSync(link)) return;
  if (realpathSync(link) !== realpathSync(root)) return;
  unlinkSync(link);
  mkdirSync(link);
}

/**
 * The SQLite driver comes compiled, and says so with `gypfile`. npm leaves that field out of each lockfile it writes,
 * and would then run node-gyp, which needs a compiler and a download, at the next install from it.
 */
function keepDriverUncompiled() {
  const path = join(root, 'package-lock.json');
  const [text, { atime, mtime }] = [readFileSync(path, 'utf8'), statSync(path)];
  const start = /("node_modules\/better-sqlite3-multiple-ciphers": \{(\s+))(?="version")/;
  if (!start.test(text)) return;
  writeFileSync(path, text.replace(start, '$1"gypfile": false,$2'));
  utimesSync(path, atime, mtime);
}

undoGlobalLink();
if (existsSync(join(root, 'package-lock.json'))) keepDriverUncompiled();

// With --installed this runs as npm's "prepare" step. A global install lacks the build tools, so check for
// them.
const isCurrent = process.argv.includes('--installed')
  ? modified('node_modules/vite/package.json') > 0
  : modified('node_modules/.package-lock.json') >= modified('package-lock.json');
if (!isCurrent)
  run(
    'npm ci --include=dev --ignore-scripts --global=false --prefix=. --prefer-offline --no-audit --loglevel=error',
  );

const sources = [
  'src',
  'extensions',
  'resources/icons',
  'scripts/build.ts',
  'vite.config.ts',
  'neutralino.config.json',
  'package-lock.json',
];
if (
  !process.argv.includes('--no-build') &&
  modified('dist/resources.neu') < Math.max(...sources.map(modified))
)
  run('npm run --silent --global=false --prefix=. build');
