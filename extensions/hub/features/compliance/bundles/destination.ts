import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { Queue } from '../../../base/async/queue.ts';
import type { Places } from '../../../base/evidence-paths.ts';
import type { Parts } from '../../../base/feature.ts';

/** What the handlers of bundles, Storage Guard and retention share. */
export interface Desk extends Parts {
  places: Places;
  /** One snapshot at a time. */
  probing: Queue;
  /** Removing and verifying take turns, so that a file on its way to the trash is never reported missing. */
  examining: Queue;
  /** `fault` is what kept a snapshot from being written. */
  recordsChanged(fault?: unknown): void;
}

export function exportFolder(
  { settings, paths }: Pick<Desk, 'settings' | 'paths'>,
  kind: 'Bundles' | 'Legal' | 'Compliance',
  given?: string,
): string {
  if (given !== undefined && !/^(?:[\\/]|[A-Za-z]:[\\/])/.test(given))
    throw new HubError('bad_request', 'The path must be absolute.');
  return given ?? join(settings.values()['support.folder'] || paths.desktop, `SmrtHub-${kind}`);
}

/** The export is whole by now, so a desktop that cannot open it is no failure. */
export async function announceExport(
  { tell, desktop }: Desk,
  title: string,
  path: string,
  opened = path,
): Promise<void> {
  tell({ level: 'info', title, message: path });
  await desktop.open(opened).catch(() => {});
}
