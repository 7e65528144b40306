import { rm, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { BundleResult } from '#core/protocol/methods/evidence.ts';
import type { Result } from '#core/protocol/methods.ts';
import { complianceSummary, summaryBeside } from '#core/support/compliance-summary.ts';
import { sumLines } from '#core/support/manifest.ts';
import { jsonText } from '../../../base/fs/records.ts';
import type { Built } from './build.ts';

export const compliancePreset = {
  categories: ['logs', 'systemInfo'],
  modules: ['storage-guard-service', 'retention-verifier', 'supervisor'],
};

/** Writes beside a bundle what lets an auditor check it without opening it. */
export async function writeCompanions(
  result: BundleResult,
  { manifest, manifestSha256, snapshot }: Built,
): Promise<Result<'support.compliance'>> {
  const { path, sha256, bytes } = result;
  const [hashPath, summaryPath] = [`${path}.sha256`, summaryBeside(path)];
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
    await writeFile(hashPath, sumLines([{ path: basename(path), sha256 }]), { mode: 0o600, flush: true });
    await writeFile(summaryPath, jsonText(summary), { mode: 0o600, flush: true });
  } catch (error) {
    await Promise.allSettled(files.map((file) => rm(file)));
    throw error;
  }
  return { ...result, files, hashPath, summaryPath };
}
