// An update never changes the files that the user unpacked. Each newer version gets a folder of its own in
// `updates`, and the file `updates/current` names the one to run, so that switching is a single rename.
// The launcher reads this at every start of a portable build, so keep its imports small.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareVersions, versionPattern } from '#core/updates/version.ts';
import { buildInfo, updatesFolderName } from '../../base/installation.ts';

export interface Build {
  version: string;
  folder: string;
}

export interface Versions {
  current: Build;
  /** A newer version that has been downloaded and checked, but not tried yet. */
  staged?: Build;
}

/** `root` is the folder that the user unpacked. */
export function updatePath(root: string, ...names: string[]): string {
  return join(root, updatesFolderName, ...names);
}

export function readVersions(root: string): Versions {
  const unpacked = { version: buildInfo(join(root, 'app')).version, folder: root };
  // The user may have unpacked a later release over this folder, and that one wins.
  const newer = downloadedBuilds(root).filter(
    ({ version }) => compareVersions(version, unpacked.version) > 0,
  );
  const pointer = updatePath(root, 'current');
  const chosen = existsSync(pointer) ? readFileSync(pointer, 'utf8') : undefined;
  const current = newer.find(({ version }) => version === chosen) ?? unpacked;
  const newest = newer.at(-1);
  return { current, staged: newest === current ? undefined : newest };
}

/** Oldest first. */
export function downloadedBuilds(root: string): Build[] {
  return (existsSync(updatePath(root)) ? readdirSync(updatePath(root)) : [])
    .filter((name) => versionPattern.test(name))
    .sort(compareVersions)
    .map((version) => ({ version, folder: updatePath(root, version) }));
}

/** The command line that runs one of a build's programs on that build's own Node. */
export function programOf({ folder }: Build, name: 'launcher' | 'update-trial'): [string, string] {
  return [
    join(folder, 'app', process.platform === 'win32' ? 'node.exe' : 'node'),
    join(folder, 'app/dist', `${name}.js`),
  ];
}
