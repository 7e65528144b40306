import { accessSync, constants } from 'node:fs';
import { sep } from 'node:path';
import { buildInfo, packageRoot, unpackedFolder } from '../../base/installation.ts';

/** Where a portable build gets its updates, and where it puts them. */
export interface UpdateSource {
  /** The folder that the user unpacked. */
  root: string;
  url: string;
  platform: string;
}

/** The source of this installation's updates, or else why it has none and what to do instead. */
export function findUpdateSource(): UpdateSource | { unavailable: string } {
  const { installer, platform, updateUrl: url } = buildInfo();
  const root = unpackedFolder();
  const because = (unavailable: string): { unavailable: string } => ({ unavailable });
  if (installer === 'dpkg')
    return because(
      'A Debian package installed this SmrtHub. Update it with "sudo apt install ./smrthub_VERSION_amd64.deb".',
    );
  if (!root && packageRoot.split(sep).includes('node_modules'))
    return because(
      'npm installed this SmrtHub. Update it with "npm install --global", followed by the newer tarball or the git address.',
    );
  if (!root)
    return because('This SmrtHub runs from a clone. Update it with "git pull", and then "npm start".');
  if (!url || !platform)
    return because(
      'This build has no updates, because it was made without an address and a key for them. Unpack a newer one yourself.',
    );
  if (!/^(?:|0|false)$/i.test(process.env.CI ?? ''))
    return because('SmrtHub does not update itself in CI, and the variable CI is set.');
  try {
    accessSync(root, constants.W_OK);
  } catch {
    return because(
      "SmrtHub's folder is read-only for you. Update it in the way that it was installed, or move it to a folder of your own.",
    );
  }
  return { root, url, platform };
}
