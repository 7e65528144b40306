import { existsSync } from 'node:fs';

import { dirname, join } from 'node:path';
import type { Status } from '#core/protocol/methods/hub.ts';
import { methods } from '#core/protocol/methods.ts';
import type { BundleOptions } from '#core/support/options.ts';
import { plural } from '#core/text/measures.ts';
import { explain } from '../../../base/failure.ts';
import { renamePatiently } from '../../../base/fs/durable.ts';
import type { CallContext, Handlers } from '../../../base/handlers.ts';
import { refreshSnapshot, takeSnapshot } from '../guard/snapshots.ts';
import { runVerifier, surveyNow } from '../retention/verifier.ts';
import { examine } from '../worker/client.ts';
import type { BundleOrder } from './bundle.ts';
import { checkedFilter, makeBundle } from './bundling.ts';
import { compliancePreset, writeCompanions } from './compliance.ts';
import { announceExport, type Desk, exportFolder } from './destination.ts';
import { exportProvenance } from './folder-exports.ts';
import { gather } from './gathering.ts';
import { inStaging } from './staging.ts';

const maxDifferences = 10_000;

export function supportHandlers(desk: Desk): Handlers<'support'> {
  const { paths, places, settings } = desk;

  async function bundle(
    kind: BundleOrder['kind'],
    options: BundleOptions & { out: string },
    context: CallContext,
  ): ReturnType<typeof makeBundle> {
    const errors: string[] = [];
    // A bundle is most wanted when something is broken.
    const note =
      (what: string) =>
      (error: unknown): unknown =>
        errors.push(`${what}: ${explain(error).message}`);
    if (options.categories.includes('systemInfo')) {
      const isFresh = kind === 'compliance';
      await (isFresh ? desk.probing.run(() => takeSnapshot(desk)) : refreshSnapshot(desk)).catch(
        note('Storage Guard'),
      );
      if (isFresh || (settings.values()['retention.verifierEnabled'] && !existsSync(places.verification)))
        await runVerifier(desk, { ...context, progress() {} }).catch(note('The retention verifier'));
    }
    const { components } = (await desk.endpoint.dispatch('hub.status', {})) as Status;
    const gathered = gather(
      paths,
      settings,
      options.categories,
      Object.entries(components).map(([name, check]) => ({ name, ...check })),
    );
    gathered.errors.push(...errors);
    return makeBundle(paths, kind, options, gathered, {
      ...context,
      log: desk.logger('support-bundle').with({ correlationId: context.correlationId }),
    });
  }

  return {
    async 'support.bundle'({ announce, ...options }, context) {
      const { result } = await bundle(
        'support',
        { ...options, out: exportFolder(desk, 'Bundles', options.out) },
        context,
      );
      if (announce) await announceExport(desk, 'Support bundle made', result.path, dirname(result.path));
      return result;
    },
    async 'support.compliance'({ announce, out, ...given }, context) {
      const options = methods['support.bundle'].params.parse({ ...given, ...compliancePreset });
      const { result, built } = await bundle(
        'compliance',
        { ...options, out: exportFolder(desk, 'Compliance', out) },
        context,
      );
      const report = await writeCompanions(result, built);
      if (announce) await announceExport(desk, 'Compliance report made', result.path, dirname(result.path));
      return report;
    },
    async 'support.logs'({ announce, out, ...options }, context) {
      const [folder, filter] = [exportFolder(desk, 'Bundles', out), await checkedFilter(paths, options)];
      // One page that is written over, since it is made for a look and not to be kept.
      const path = join(folder, 'smrthub-logs.html');
      const lines = await inStaging(folder, async (staging) => {
        const page = await examine('logPage', { staging, filter }, context);
        await renamePatiently(page.file, path);
        return page.lines;
      });
      if (announce) await announceExport(desk, 'Logs exported', path);
      return { path, files: [path], lines };
    },
    'support.provenance': (params, context) => exportProvenance(desk, params, context),
    async 'support.verify'({ strict, announce }, context) {
      await desk.archive.repair();
      const strictRoots = strict
        ? desk.spaces
            .list()
            .map(({ root }) => root)
            .filter(existsSync)
        : [];
      const { chain, fileDifferences, tallies } = await desk.examining.run(() =>
        surveyNow(desk, { policies: [], holds: [], thorough: true, strictRoots }, context),
      );
      const all = [...chain.differences, ...fileDifferences];
      const differences =
        all.length > maxDifferences
          ? [...all.slice(0, maxDifferences), `And ${all.length - maxDifferences} more.`]
          : all;
      const files = tallies.reduce((sum, [, { filesChecked }]) => sum + filesChecked, 0);
      if (announce)
        desk.tell(
          all.length > 0
            ? {
                level: 'error',
                title: `${plural(all.length, 'difference')} found`,
                message: `${all[0]} Run "smrthub verify" to see all.`,
              }
            : {
                level: 'info',
                title: 'All is intact',
                message: `${plural(chain.records, 'record')} and ${plural(files, 'file')} checked.`,
              },
        );
      return { records: chain.records, files, differences };
    },
  };
}
