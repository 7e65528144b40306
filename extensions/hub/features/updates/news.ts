import type { UpdateStatus } from '#core/protocol/methods/updates.ts';
import type { UpdateNews } from '#core/protocol/state.ts';
import { compareVersions } from '#core/updates/version.ts';
import { describeAgreement } from '#core/updates/wording.ts';
import { packageVersion, portableFolder } from '../../base/installation.ts';
import { notesOf, readUpdateRecord } from './folder.ts';
import type { UpdateSource } from './source.ts';
import { type Build, readVersions } from './versions.ts';

/** What there is to tell about updates, most urgent first. It is read off the disk, so no kill can lose it. */
export function readNews({ root, url }: UpdateSource, mode: UpdateStatus['mode']): UpdateNews[] {
  const { current, staged } = readVersions(root);
  const { rejected } = readUpdateRecord(root);
  const news: UpdateNews[] = [];
  if (staged && mode !== 'off')
    news.push({ kind: 'ready', title: `SmrtHub ${staged.version} is ready`, detail: notesOf(staged) });
  else if (rejected && compareVersions(rejected.version, current.version) > 0)
    news.push(rejectedNews(rejected));
  if (current.folder !== root && current.folder === portableFolder()) news.push(updatedNews(current));
  if (mode === 'ask')
    news.push({
      kind: 'offer',
      title: 'Keep SmrtHub up to date?',
      detail: describeAgreement(new URL(url).host),
    });
  return news;
}

export function updatedNews(build: Build): UpdateNews {
  return { kind: 'updated', title: `SmrtHub was updated to ${build.version}`, detail: notesOf(build) };
}

export function rejectedNews({ version, reason }: { version: string; reason: string }): UpdateNews {
  return {
    kind: 'rejected',
    title: `SmrtHub ${version} did not start properly`,
    detail: `${reason} You have ${packageVersion()}, and your data as it was. "smrthub update" tries again.`,
  };
}
