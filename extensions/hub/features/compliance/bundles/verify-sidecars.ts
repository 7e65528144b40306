import { basename } from 'node:path';
import type { Snapshot } from '#core/guard/snapshot.ts';
import { complianceSummary, summaryPathOf } from '#core/support/compliance-summary.ts';
import { parseJson } from '#core/support/log-lines.ts';
import { integrityFiles, type Manifest, snapshotPath } from '#core/support/manifest.ts';
import { sha256 } from '../../../base/digest.ts';
import { describeFile } from '../../../base/fs/file-info.ts';
import { readIfPresent } from '../../../base/fs/records.ts';
import { decodeText } from '../../../base/fs/text-file.ts';

/**
 * Checks the `.sha256` and `.compliance.json` files beside a bundle. The summary is compared only when
 * `contentOf` is given, which the caller does for an intact bundle.
 */
export async function checkSidecars(
  path: string,
  contentOf?: (name: string) => Promise<Buffer | undefined>,
): Promise<string[]> {
  const [sum, summary] = [`${path}.sha256`, summaryPathOf(path)].map((file) => {
    const content = readIfPresent(file);
    return content && (decodeText(content) ?? '');
  });
  if (sum === undefined && summary === undefined) return [];
  const { bytes = 0, sha256: hash = '' } = await describeFile(path);
  if (sum !== undefined && sum.slice(0, 64).toLowerCase() !== hash)
    return [`${basename(path)} does not match the .sha256 beside it.`];
  if (summary === undefined || !contentOf) return [];

  const manifest = (await contentOf(integrityFiles.manifest)) ?? '';
  const stated: Record<string, unknown> = { ...parseJson(summary) };
  const expected: Record<string, unknown> = {
    ...complianceSummary({
      // The files may have been renamed together.
      bundle: String(stated.bundle),
      bytes,
      sha256: hash,
      manifest: parseJson(String(manifest)) as Manifest,
      manifestSha256: sha256(manifest),
      snapshot: parseJson(String(await contentOf(snapshotPath))) as Snapshot | undefined,
    }),
  };
  const keys = Object.keys({ ...expected, ...stated }).filter(
    (key) => JSON.stringify(stated[key]) !== JSON.stringify(expected[key]),
  );
  return keys.length > 0
    ? [`${basename(summaryPathOf(path))} differs from the bundle in ${keys.join(', ')}.`]
    : [];
}
