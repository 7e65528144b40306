import type { ParsedParams } from '#core/protocol/methods.ts';
import type { ProviderTarget, Surface } from '#core/protocol/state.ts';
import { isNamed } from '#core/providers/profile.ts';
import { findVendor } from '#core/providers/vendors.ts';
import type { LoggerFactory } from '../../base/logs/logger.ts';
import { errorFields } from '../../base/logs/logger.ts';
import type { Paths } from '../../base/paths.ts';
import { readProfiles } from '../../features/providers/profiles.ts';

interface Dependencies {
  paths: Paths;
  logger: LoggerFactory;
}

/** `onShown` is called once a page has received the surface, which may be much later. */
export type OpenSurface = (surface: Surface, onShown: () => void) => Promise<void>;

const traceparentPattern = /^00-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}$/;

/** Opens the settings and logs each step. Any web page can send a link, so no text of the request is logged. */
export async function openSettingsPage(
  dependencies: Dependencies,
  open: OpenSurface,
  { feature, vendor, profile, traceparent, page: given = feature }: ParsedParams<'window.settings'>,
): Promise<null> {
  const [window, host, providers] = [
    dependencies.logger('hub-window'),
    dependencies.logger('settings-host'),
    dependencies.logger('cloud-providers'),
  ];
  const isTargeted = vendor !== undefined || profile !== undefined;
  const page = given?.toLowerCase() ?? (isTargeted ? 'providers' : undefined);
  const target = page === 'providers' && isTargeted ? targetOf(dependencies, vendor, profile) : undefined;
  const logFields = { vendor: target?.vendor, profilePresent: profile !== undefined };
  const traceId = traceparentPattern.exec(traceparent ?? '')?.[1];

  window.info('hubwindow.open-settings.resolved', { pagePresent: page !== undefined, ...logFields });
  host.info('settingshost.open.args', {
    providers: page === 'providers',
    ...logFields,
    traceparentPresent: Boolean(traceparent),
  });
  if (traceparent)
    host.info(`settingshost.open.traceparent.${traceId ? 'accepted' : 'invalid'}`, { traceId });
  if (target) {
    host.info('settingshost.providers.deeplink.args', logFields);
    providers.info('cloudproviders.deeplink.requested', logFields);
  }
  if (target?.failure) providers.warn('cloudproviders.deeplink.failed', { outcome: target.failure });

  let isWaiting = target !== undefined && !target.failure;
  const opening = open({ name: 'settings', page, target }, () => {
    if (!isWaiting) return;
    isWaiting = false;
    providers.info('cloudproviders.deeplink.applied', logFields);
    host.info('settingshost.providers.deeplink.applied', logFields);
  });
  if (isWaiting) providers.info('cloudproviders.deeplink.deferred', logFields);
  await opening.catch((error: unknown) => {
    window.warn('hubwindow.open-settings.launch_failed', errorFields(error));
    throw error;
  });
  window.info('hubwindow.open-settings.launched');
  return null;
}

function targetOf({ paths }: Dependencies, given = '', profile?: string): ProviderTarget {
  const vendor = findVendor(given);
  if (!vendor) return { failure: /^[a-z][\w -]*$/i.test(given) ? 'vendor_not_found' : 'invalid_vendor' };
  if (profile === undefined) return { vendor };
  try {
    const found = readProfiles(paths).find((other) => isNamed(other, `${vendor}/${profile}`));
    if (found) return { vendor, profile: found.name };
  } catch {
    // The settings page reports what is wrong with the profiles file.
  }
  return { vendor, profile, failure: 'profile_not_found' };
}
