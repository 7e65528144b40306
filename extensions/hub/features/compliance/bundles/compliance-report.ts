import { rm, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { BundleResult } from '#core/protocol/methods/evidence.ts';
import type { Result } from '#core/protocol/methods.ts';
import { complianceSummary, summaryPathOf } from '#core/support/compliance-summary.ts';
import { checksumLines } from '#core/support/manifest.ts';
import { jsonText } from '../../../base/fs/records.ts';
import type { BuiltBundle } from './build.ts';

export const compliancePreset = {
  categories: ['logs', 'systemInfo'],
  modules: ['storage-guard-service', 'retention-verifier', 'supervisor'],
};

/** Writes the `.sha256` and `.compliance.json` files, which let an auditor check a bundle without opening it. */
export async function writeSidecars(
  result: BundleResult,
  { manifest, manifestSha256, snapshot }: BuiltBundle,
): Promise<Result<'support.compliance'>> {
  const { path, sha256, bytes } = result;
  const [hashPath, summaryPath] = [`${path}.sha256`, summaryPathOf(path)];
  const summary = complianceSummary({
    bundle: basename(path),
    bytes,
    sha256,
    manifest,
    manifestSha256,
    snapshot,
  });
  const files = [path, hashPath, summaryPath];
  try {
    await writeFile(hashPath, checksumLines([{ path: basename(path), sha256 }]), {
      mode: 0o600,
      flush: true,
    });
    await writeFile(summaryPath, jsonText(summary), { mode: 0o600, flush: true });
  } catch (error) {
    await Promise.allSettled(files.map((file) => rm(file)));
    throw error;
  }
  return { ...result, files, hashPath, summaryPath };
}
