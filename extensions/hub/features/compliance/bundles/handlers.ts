import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Call } from '#core/protocol/client.ts';
import { methods } from '#core/protocol/methods.ts';
import { describeGaps, type SaveCounts, type Verification } from '#core/retention/records.ts';
import type { BundleOptions } from '#core/support/options.ts';
import { plural } from '#core/text/measures.ts';
import { toHubError } from '../../../base/failure.ts';
import type { NotifyUser } from '../../../base/feature.ts';
import { renameWithRetry } from '../../../base/fs/durable.ts';
import type { CallContext, Handlers } from '../../../base/handlers.ts';
import type { LoggerFactory } from '../../../base/logs/logger.ts';
import type { Paths } from '../../../base/paths.ts';
import type { Desktop } from '../../../platform/desktop/desktop.ts';
import type { Archive } from '../../../store/archive/archive.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import type { Catalogue } from '../../../store/spaces/catalogue.ts';
import type { Guard } from '../guard/guard.ts';
import type { Retention } from '../retention/retention.ts';
import type { BundleRequest } from './build.ts';
import { compliancePreset, writeSidecars } from './compliance-report.ts';
import { announceExport, exportFolder } from './destination.ts';
import { exportProvenance, exportRetentionEvidence } from './folder-exports.ts';
import { readHubRecords } from './hub-records.ts';
import { runJob } from './jobs.ts';
import { checkedFilter, makeBundle } from './make-bundle.ts';
import { withStagingFolder } from './staging.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  guard: Guard;
  retention: Retention;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
  call: Call;
}

const maxDifferences = 10_000;

/** Everything that is exported as evidence: support bundles, compliance reports, logs and signed folders. */
export function bundleHandlers(
  dependencies: Dependencies,
): Handlers<'support'> & Pick<Handlers, 'retention.export'> {
  const { paths, settings, guard, retention, call } = dependencies;

  async function bundle(
    kind: BundleRequest['kind'],
    options: BundleOptions & { out: string },
    context: CallContext,
  ): ReturnType<typeof makeBundle> {
    const errors: string[] = [];
    // A bundle is needed most when something is broken, so failures are listed in it instead of stopping it.
    const note =
      (what: string) =>
      (error: unknown): unknown =>
        errors.push(`${what}: ${toHubError(error).message}`);
    let verification: Verification | undefined;
    if (options.categories.includes('systemInfo')) {
      const isForAudit = kind === 'compliance';
      await (isForAudit ? guard.takeSnapshot() : guard.refreshSnapshot()).catch(note('Storage Guard'));
      const speaksOfFiles = options.reports.some((report) => report !== 'support');
      const isWanted = speaksOfFiles || !existsSync(paths.evidence.verification);
      if (isForAudit || (settings.values()['retention.verifierEnabled'] && isWanted))
        verification = await retention
          .verify({ ...context, progress() {} })
          .catch((error: unknown) => void note('The retention verifier')(error));
    }
    const { components } = await call('hub.status', {});
    const key = dependencies.archive.database.key();
    const records = readHubRecords(
      paths,
      settings,
      options.categories,
      Object.entries(components).map(([name, check]) => ({ name, ...check })),
      key,
    );
    records.errors.push(...errors);
    records.changedFiles = verification?.changedFiles;
    return makeBundle(paths, kind, options, records, {
      ...context,
      key,
      log: dependencies.logger('support-bundle').with({ correlationId: context.correlationId }),
    });
  }

  return {
    async 'support.bundle'({ announce, ...options }, context) {
      const { result } = await bundle(
        'support',
        { ...options, out: exportFolder(dependencies, 'Bundles', options.out) },
        context,
      );
      if (announce)
        await announceExport(dependencies, 'Support bundle made', result.path, dirname(result.path));
      return result;
    },
    async 'support.compliance'({ announce, out, ...given }, context) {
      const options = methods['support.bundle'].params.parse({ ...given, ...compliancePreset });
      const { result, built } = await bundle(
        'compliance',
        { ...options, out: exportFolder(dependencies, 'Compliance', out) },
        context,
      );
      const report = await writeSidecars(result, built);
      if (announce)
        await announceExport(dependencies, 'Compliance report made', result.path, dirname(result.path));
      return report;
    },
    async 'support.logs'({ announce, out, ...options }, context) {
      const [folder, filter] = [
        exportFolder(dependencies, 'Bundles', out),
        await checkedFilter(paths, options),
      ];
      // The page is for a quick look, so each export replaces the last one.
      const path = join(folder, 'smrthub-logs.html');
      const lines = await withStagingFolder(folder, async (staging) => {
        const page = await runJob(
          'logPage',
          { staging, filter },
          { ...context, key: dependencies.archive.database.key() },
        );
        await renameWithRetry(page.file, path);
        return page.lines;
      });
      if (announce) await announceExport(dependencies, 'Logs exported', path);
      return { path, files: [path], lines };
    },
    'retention.export': (params, context) => exportRetentionEvidence(dependencies, params, context),
    'support.provenance': (params, context) => exportProvenance(dependencies, params, context),
    async 'support.verify'({ strict, announce }, context) {
      await dependencies.archive.repair();
      const strictRoots = strict
        ? dependencies.spaces
            .list()
            .map(({ root }) => root)
            .filter(existsSync)
        : [];
      const { chain, fileDifferences, tallies } = await retention.scan(
        { policies: [], thorough: true, strictRoots },
        context,
      );
      const all = [...chain.differences, ...fileDifferences];
      const differences =
        all.length > maxDifferences
          ? [...all.slice(0, maxDifferences), `And ${all.length - maxDifferences} more.`]
          : all;
      const total = (key: keyof SaveCounts): number =>
        tallies.reduce((sum, [, tally]) => sum + tally[key], 0);
      const [files, notChecked, accepted] = [
        total('filesChecked'),
        total('filesNotChecked'),
        total('changesAccepted'),
      ];
      const report = { records: chain.records, files, notChecked, accepted, differences };
      if (announce)
        dependencies.notifyUser(
          all.length > 0
            ? {
                level: 'error',
                title: `${plural(all.length, 'difference')} found`,
                message: `${all[0]} Run "smrthub verify" to see all.`,
              }
            : {
                level: 'info',
                title: notChecked + accepted > 0 ? 'No difference found' : 'All is intact',
                message: `${plural(chain.records, 'record')} and ${plural(files, 'file')} checked.${describeGaps(report)}`,
              },
        );
      return report;
    },
  };
}
