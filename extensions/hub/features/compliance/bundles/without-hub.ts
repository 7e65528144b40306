import { HubError } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import type { BundleResult } from '#core/protocol/methods/evidence.ts';
import { methods, type Params } from '#core/protocol/methods.ts';
import type { Flags } from '#core/settings/layers.ts';
import { toHubError } from '../../../base/failure.ts';
import { createLogger } from '../../../base/logs/logger.ts';
import type { Paths } from '../../../base/paths.ts';
import { openSettings } from '../../../store/settings/store.ts';
import { exportFolder } from './destination.ts';
import { readHubRecords } from './hub-records.ts';
import { makeBundle } from './make-bundle.ts';

/** Makes a bundle when the hub cannot start. `fault` is the reason, and is reported as the only health check. */
export async function bundleWithoutHub(
  paths: Paths,
  flags: Flags,
  params: Params<'support.bundle'>,
  fault: unknown,
  { signal, onProgress }: Required<CallOptions>,
): Promise<BundleResult> {
  const { data: options, error } = methods['support.bundle'].params.safeParse(params);
  if (!options)
    throw new HubError(
      'bad_request',
      `${error.issues[0]?.path[0]?.toString()}: ${error.issues[0]?.message}.`,
    );
  const settings = openSettings(paths, flags);
  const records = readHubRecords(paths, settings, options.categories, [
    { name: 'hub', status: 'failed', detail: toHubError(fault).message },
  ]);
  const out = exportFolder({ paths, settings }, 'Bundles', options.out);
  const context = { signal, progress: onProgress, log: createLogger(paths, 'support-bundle') };
  return (await makeBundle(paths, 'support', { ...options, out }, records, context)).result;
}
