import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { NotifyUser } from '../../../base/feature.ts';
import type { Paths } from '../../../base/paths.ts';
import type { Desktop } from '../../../platform/desktop/desktop.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';

export function exportFolder(
  { settings, paths }: { paths: Paths; settings: SettingsStore },
  kind: 'Bundles' | 'Legal' | 'Compliance',
  given?: string,
): string {
  if (given !== undefined && !/^(?:[\\/]|[A-Za-z]:[\\/])/.test(given))
    throw new HubError('bad_request', 'The path must be absolute.');
  return given ?? join(settings.values()['support.folder'] || paths.desktop, `SmrtHub-${kind}`);
}

/** Notifies the user and opens the export. The export has already succeeded, so a failure to open it is ignored. */
export async function announceExport(
  { notifyUser, desktop }: { desktop: Desktop; notifyUser: NotifyUser },
  title: string,
  path: string,
  opened = path,
): Promise<void> {
  notifyUser({ level: 'info', title, message: path });
  await desktop.open(opened).catch(() => {});
}
