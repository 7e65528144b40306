import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Metadata, MetaFile, Snapshot, TargetFile, Targets, Timestamp } from '@tufjs/models';
import type { Release } from '#core/updates/release.ts';
import { compareVersions, versionPattern } from '#core/updates/version.ts';
import { readRecord } from '../../extensions/hub/base/fs/records.ts';
import { targets } from '../package/targets.ts';
import { copyRoots, header, readKey } from './keys.ts';

export interface SignOptions {
  /** The folder of the key. */
  key: string;
  /** What changed. It may be left out for a version that has been signed before. */
  notes?: string;
  /** How long the metadata is valid. */
  days: number;
}

/** Signs the newest archive of each platform in a folder, which can then be served as it is. */
export function signRelease(folder: string, { key, notes, days }: SignOptions): Release[] {
  const { signer } = readKey(key);
  const releases = newestArchives(folder).map((release) => ({
    ...release,
    notes: notes ?? earlierNotes(folder, release),
  }));
  if (releases.length === 0)
    throw new Error(`${folder} has no portable archive. Run "npm run package" first.`);

  // Clients refuse a lower number than they have seen, and the time gives a higher one even in a new folder.
  const earlier =
    readRecord<{ signed: { version: number } }>(join(folder, 'timestamp.json'))?.signed.version ?? 0;
  const version = Math.max(earlier + 1, Math.floor(Date.now() / 1000));
  const common = header(version, days);
  function describe(name: string): { length: number; hashes: Record<string, string> } {
    const bytes = readFileSync(join(folder, name));
    return { length: bytes.length, hashes: { sha256: createHash('sha256').update(bytes).digest('hex') } };
  }
  function write(name: string, signed: Targets | Snapshot | Timestamp): MetaFile {
    const metadata = new Metadata(signed);
    metadata.sign(signer);
    writeFileSync(join(folder, name), JSON.stringify(metadata));
    return new MetaFile({ version, ...describe(name) });
  }

  const listed = new Targets(common);
  for (const release of releases) {
    const description = `${release.platform}.json`;
    writeFileSync(join(folder, description), JSON.stringify(release));
    for (const path of [description, release.archive])
      listed.addTarget(new TargetFile({ path, ...describe(path) }));
  }
  copyRoots(key, folder);
  const meta = { 'targets.json': write('targets.json', listed) };
  const snapshotMeta = write('snapshot.json', new Snapshot({ ...common, meta }));
  write('timestamp.json', new Timestamp({ ...common, snapshotMeta }));
  return releases;
}

function newestArchives(folder: string): Omit<Release, 'notes'>[] {
  return targets.flatMap(({ name: platform, archive: extension }) => {
    const [prefix, suffix] = ['smrthub-', `-${platform}.${extension}`];
    const version = readdirSync(folder)
      .filter((name) => name.startsWith(prefix) && name.endsWith(suffix))
      .map((name) => name.slice(prefix.length, -suffix.length))
      .filter((each) => versionPattern.test(each))
      .sort(compareVersions)
      .at(-1);
    return version ? [{ version, platform, archive: prefix + version + suffix }] : [];
  });
}

function earlierNotes(folder: string, { platform, version }: Omit<Release, 'notes'>): string {
  const earlier = readRecord<Release>(join(folder, `${platform}.json`));
  if (earlier?.version === version) return earlier.notes;
  throw new Error(`Say what changed in ${version}, with --notes FILE.`);
}
