import { HubError } from '#core/errors.ts';
import type { BundleResult } from '#core/protocol/methods/evidence.ts';
import { zeroCounts } from '#core/redaction/redactor.ts';
import { type BundleOptions, type FilterOptions, filterOf, type LogFilter } from '#core/support/options.ts';
import type { Key } from '../../../base/encryption/key.ts';
import { publish } from '../../../base/fs/drafts.ts';
import type { CallContext } from '../../../base/handlers.ts';
import { components, type Paths } from '../../../base/paths.ts';
import { signingKey } from '../signing/signing-key.ts';
import type { BuiltBundle, BundleRequest, HubRecords } from './build.ts';
import { runJob } from './jobs.ts';
import { logFiles, moduleOf } from './sources.ts';
import { fileTimestamp, numberedNames, withStagingFolder } from './staging.ts';

/** Builds the log filter. A reversed time window or an unknown module is refused, since it would match nothing. */
export async function checkedFilter(paths: Paths, options: FilterOptions): Promise<LogFilter> {
  const filter = filterOf(options, Date.now());
  if (filter.startUtc && filter.startUtc > filter.endUtc)
    throw new HubError('bad_request', 'The time window ends before it starts.');
  if (!filter.modules) return filter;
  const found = (await logFiles(paths, { ...filter, modules: null })).map((file) =>
    moduleOf(file).toLowerCase(),
  );
  const moduleNames = [...new Set([...components, 'encounter-log', ...found])];
  if (filter.modules.every((name) => moduleNames.includes(name))) return filter;
  throw new HubError('bad_request', `There is no such module. Choose from ${moduleNames.sort().join(', ')}.`);
}

export async function makeBundle(
  paths: Paths,
  kind: BundleRequest['kind'],
  options: BundleOptions & { out: string },
  records: HubRecords,
  context: Pick<CallContext, 'signal' | 'progress' | 'log'> & { key?: Key },
): Promise<{ result: BundleResult; built: BuiltBundle }> {
  if (options.certificate && !options.sign)
    throw new HubError('bad_request', 'A certificate cannot be used for a bundle that is not signed.');
  const [now, filter] = [Date.now(), await checkedFilter(paths, options)];
  // The key is created here, in the hub, so that two workers running at once do not each create one.
  if (options.sign) signingKey(paths.evidence);
  context.log.info('bundle.planned', {
    kind,
    categories: String(options.categories),
    classes: String(options.redact),
  });
  return withStagingFolder(options.out, async (staging) => {
    const built = await runJob(
      'bundle',
      { ...records, staging, kind, options, filter, generatedUtc: new Date(now).toISOString() },
      context,
    );
    const path = await publish(
      built.file,
      options.out,
      numberedNames(`${options.prefix}-${fileTimestamp(now)}`, '.zip'),
    );
    const {
      sha256,
      totalFiles,
      bytes,
      manifest: { redaction, errors = [] },
    } = built;
    context.progress({ done: 1, total: 1 });
    context.log.info('bundle.completed', {
      kind,
      totalFiles,
      bytes,
      redactions: redaction?.total,
      skipped: errors.length,
      ms: Date.now() - now,
    });
    return {
      built,
      result: {
        path,
        files: [path],
        sha256,
        totalFiles,
        bytes,
        redactions: redaction?.counts ?? zeroCounts(),
        errors,
      },
    };
  });
}
