// Prepares the `app` folder of a portable build: the hub, Node and one platform's modules.
import { execSync } from 'node:child_process';
import { cpSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { type BuildInfo, packageRoot } from '../../extensions/hub/base/installation.ts';
import manifest from '../../package.json' with { type: 'json' };
import type { Target } from './targets.ts';

// Files never read at run time: types, source maps, docs, and unused builds and models.
const unused = [
  /\.(?:map|d\.[cm]?ts|md|markdown|h|hh|cc|cpp)$/i,
  /^(?:\.bin|\.package-lock\.json|@types|node-(?:linux|win|bin|darwin)-[^/]+)(?:\/|$)/,
  /^pdfjs-dist\/(?:build|web|types|image_decoders|legacy\/(?:web|image_decoders|build\/.*(?:\.min|sandbox)))/,
  /^@tesseract\.js-data\/(?:eng\/4\.0\.0|osd\/4\.0\.0_best_int)\//,
  // One of the twelve builds of Tesseract is ever loaded, and nothing that is meant for a browser.
  /^tesseract\.js-core\/tesseract-core(?!-relaxedsimd\.(?:js|wasm)$)/,
  /^tesseract\.js\/(?:dist|docs|examples|scripts|src\/[^/]+\/browser)\/|^(?:zlibjs|idb-keyval)\/|^bmp-js\/test\//,
  // Tesseract.js loads these only on a Node without `fetch`.
  /^(?:node-fetch|whatwg-url|tr46|webidl-conversions)\//,
  /^libheif-js\/(?:libheif\/|libheif-wasm\/libheif-bundle)/,
  /^zxing-wasm\/dist\/(?:full|writer|iife|cjs)\//,
  /^better-sqlite3-multiple-ciphers\/(?:deps|src)\/|^node-addon-api\//,
  /^koffi\/(?:vendor|doc|lib)\/|\/musl_x64\//,
  /^(?:bufferutil|utf-8-validate|node-gyp-build)\/|^xml2js\/.*\.bc\.js$/,
];

export interface BuildInputs {
  version: string;
  /** Where updates come from, and the path of the root.json with their public key. */
  updates?: { url: string; key: string };
}

export function stageApp(target: Target, inputs: BuildInputs, folder: string): void {
  const { os, cpu, node } = target;
  for (const path of ['package.json', 'package-lock.json', '.npmrc', 'dist', 'resources'])
    cpSync(join(packageRoot, path), join(folder, path), { recursive: true });
  const platform = `--os=${os} --cpu=${cpu}${os === 'linux' ? ' --libc=glibc' : ''}`;
  execSync(
    `npm ci --omit=dev --ignore-scripts --prefer-offline --no-audit --no-fund --no-bin-links --loglevel=error ${platform}`,
    { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] },
  );
  renameSync(join(folder, 'node_modules', node), join(folder, basename(node)));
  // The SQLite driver's one package has the binaries of every platform.
  const binaries = join(folder, 'node_modules/better-sqlite3-multiple-ciphers/prebuilds');
  for (const file of readdirSync(binaries)) if (file !== `${os}-${cpu}.node`) rmSync(join(binaries, file));
  describeBuild(target, inputs, folder);
  for (const path of ['package-lock.json', '.npmrc']) rmSync(join(folder, path));
}

export function describeBuild(target: Target, { version, updates }: BuildInputs, folder: string): void {
  const { name, license, type } = manifest;
  const info: BuildInfo = { version, platform: target.name, updateUrl: updates?.url };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, license, type, ...info }));
  if (updates) cpSync(updates.key, join(folder, 'update-root.json'), { dereference: true });
}

/** Deletes unused files. Gather the licences first, because this removes Markdown files. */
export function pruneApp(folder: string): void {
  const modules = join(folder, 'node_modules');
  for (const path of filesIn(modules))
    if (unused.some((pattern) => pattern.test(path))) rmSync(join(modules, path));
  rmSync(join(folder, 'dist/resources.neu'));
}

/** Lists a folder's files as sorted relative paths with forward slashes. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort();
}
